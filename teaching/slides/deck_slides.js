// Which slide is on screen. jupyterlab-deck shows that of the selected cell, and a script cannot
// reach JupyterLab's commands, so these functions do what a hand would do.

const HEADED = ".jp-Cell:has(.jp-MarkdownOutput :is(h1, h2))";
const SOURCE_ON_SHOW = ".jp-MarkdownCell:not(.jp-mod-rendered)";
const ENTER = 13; // JupyterLab reads a key's old numeric code
const MOST_FRAMES = 120;

/** The notebooks in which the lecturer has been at work since the last run. */
let visited = new WeakSet();

/**
 * Select a cell, and leave its editor. The click does nothing among several selected cells.
 * @param {Element | null | undefined} cell
 */
export function select(cell) {
  for (const name of ["mousedown", "mouseup"]) cell?.dispatchEvent(new MouseEvent(name, { bubbles: true }));
  cell?.dispatchEvent(new FocusEvent("focusin", { bubbles: true }));
}

/** @param {Element} deck */
export function showTitle(deck) {
  select(deck.querySelector(HEADED));
}

/**
 * Show the slide that a cell belongs to. A note or a skipped cell has none in jupyterlab-deck.
 * @param {Element} deck
 * @param {Element | null} cell
 */
function showSlideOf(deck, cell) {
  while (cell && !cell.matches(HEADED)) cell = cell.previousElementSibling;
  if (cell) select(cell);
  else showTitle(deck);
}

/**
 * @param {Element} deck
 * @param {string} way "forward" or "back"
 */
export function turn(deck, way) {
  if (deck.querySelector(".jp-deck-mod-onscreen:not(.jp-deck-mod-layer)")) {
    document.querySelector(`.jp-deck-mod-direction-${way}`)?.dispatchEvent(new MouseEvent("click", { bubbles: true }));
  } else {
    showSlideOf(deck, deck.querySelector(".jp-Cell.jp-mod-active"));
  }
}

/**
 * Wait for something that JupyterLab does within a few frames, and announces to no one.
 * @template T
 * @param {() => T} find
 */
async function soon(find) {
  for (let frame = 0; frame < MOST_FRAMES && !find(); frame++) await new Promise(requestAnimationFrame);
  return find();
}

/**
 * Run a Markdown cell that was left open for editing.
 * @param {HTMLElement} cell
 */
async function renderMarkdown(cell) {
  select(cell);
  const hasFocus = await soon(() => {
    cell.focus();
    return cell.matches(".jp-mod-commandMode :focus");
  });
  if (!hasFocus) return;
  const modifier = navigator.platform.startsWith("Mac") ? "metaKey" : "ctrlKey";
  cell.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter", keyCode: ENTER, [modifier]: true, bubbles: true }));
  await soon(() => cell.matches(HEADED));
}

/** Show the selected cell's slide, or the title if it was Run All that selected the last cell. */
export async function showFirstSlide() {
  const deck = await soon(() => document.querySelector(".jp-Deck.jp-NotebookPanel"));
  if (!deck) return;
  const selected = deck.querySelector(".jp-Cell.jp-mod-active");
  const isLast = selected === [...deck.querySelectorAll(".jp-Cell")].at(-1);
  const isLeftByRunAll = isLast && !visited.has(deck);
  visited.add(deck);
  for (const cell of deck.querySelectorAll(SOURCE_ON_SHOW)) await renderMarkdown(/** @type {HTMLElement} */ (cell));
  if (isLeftByRunAll) showTitle(deck);
  else showSlideOf(deck, selected);
}

/** @param {Event} event a press of a key or of the pointer */
export function noteVisit(event) {
  const notebook = /** @type {Element} */ (event.target).closest(".jp-Cell")?.closest(".jp-NotebookPanel");
  if (notebook) visited.add(notebook);
}

export function forgetVisits() {
  visited = new WeakSet();
}
