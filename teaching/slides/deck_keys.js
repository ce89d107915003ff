// The keys of a deck. A key serves the deck, a lab or the browser, and never edits the notebook:
// a presenter's remote sends letters that JupyterLab takes for commands.
import { select, showTitle, turn } from "./deck_slides.js";

/** @type {Record<string, string>} */
const WAYS = {
  PageDown: "forward",
  ArrowRight: "forward",
  ArrowDown: "forward",
  " ": "forward",
  PageUp: "back",
  ArrowLeft: "back",
  ArrowUp: "back",
};
const BLANKING_KEYS = ["b", "B", "."];
const OUTPUT = ".jp-Deck .jp-OutputArea-output";
const FIELD = "textarea, input:not([type=checkbox], [type=radio], [type=range]), [contenteditable=true]";
const CONTROL = "input, select, .noUi-handle, .sl-sketch";
const PRESENTED_LAB = ".sl-lab[data-presenting]";

/** Black, and in the top layer, where it covers even a lab that has the full screen. */
const curtain = Object.assign(document.createElement("div"), { className: "sl-curtain", popover: "manual" });
curtain.onclick = unblank;

/** @type {Element | null} The editor of a code cell, which a double-click has opened for typing. */
let openEditor = null;

function blank() {
  document.body.appendChild(curtain).showPopover();
}

export function unblank() {
  curtain.remove();
}

function ignore() {}

/**
 * Focus the slide's next control. Beyond it lie JupyterLab's unseen buttons, and the address bar.
 * @param {Element} from
 * @param {number} step
 */
function moveFocus(from, step) {
  const parts = /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(`${OUTPUT} *`));
  const controls = [...parts].filter(
    (part) => part.tabIndex >= 0 && !part.matches(":disabled") && part.checkVisibility({ visibilityProperty: true }),
  );
  const place = controls.findIndex((control) => control === from);
  controls.at((place + step) % controls.length)?.focus();
}

/**
 * Tell whether a key is meant for JupyterLab: to save, in a dialog or a menu, or in opened code.
 * @param {KeyboardEvent} event
 * @param {Element} target
 */
function isForJupyterLab(event, target) {
  if (!event.isTrusted && event.key === "Enter") return true; // deck_slides.js is running a cell
  if (document.querySelector(".jp-Dialog, .lm-Menu")) return true;
  if (event.ctrlKey || event.metaKey) {
    const key = event.key.toLowerCase();
    const opensThePalette = event.shiftKey && key === "c";
    if (key === "s" || opensThePalette) return true;
  }
  if (openEditor?.contains(target)) return !event.key.startsWith("Page");
  return target.matches(FIELD) && !target.closest(".jp-Deck");
}

/**
 * Return what the deck does at a key, or null if the key is left to a lab and the browser.
 * @param {KeyboardEvent} event
 * @param {Element} target
 * @param {Element} deck
 * @returns {(() => void) | null}
 */
function actionFor(event, target, deck) {
  const { key } = event;
  const isInOutput = target.closest(OUTPUT) !== null;
  const isTyping = isInOutput && target.matches(FIELD);
  // The browser's own undo would reach the cell that was last edited.
  if (event.ctrlKey || event.metaKey) return /^[zy]$/i.test(key) && !isTyping ? ignore : null;
  if (event.altKey) return null;
  if (key === "F5") return ignore; // a remote's "start the show", which would reload the page
  if (BLANKING_KEYS.includes(key) && !isTyping) {
    if (event.repeat) return ignore;
    return curtain.isConnected ? unblank : blank;
  }
  if (curtain.isConnected && (key in WAYS || key === "Escape")) return unblank;
  if (document.querySelector(PRESENTED_LAB)) return null;

  if (key === "Tab") return () => moveFocus(target, event.shiftKey ? -1 : 1);
  if (key === "Enter" && !isInOutput) return ignore;
  const isOnControl = isTyping || (isInOutput && target.closest(CONTROL));
  if (isOnControl && !key.startsWith("Page")) return null;
  if (key === "Home") return () => showTitle(deck);
  if (key.toLowerCase() === "n") return () => deck.classList.toggle("sl-with-notes");
  if (key === " " && event.shiftKey) return () => turn(deck, "back");
  return key in WAYS ? () => turn(deck, WAYS[key]) : null;
}

/** @param {Event} event */
function keepWithinOutput(event) {
  if (/** @type {Element} */ (event.target).closest(OUTPUT)) event.stopPropagation();
}

/** @param {KeyboardEvent} event */
export function takeKey(event) {
  const deck = document.querySelector(".jp-Deck");
  const target = /** @type {HTMLElement} */ (event.target);
  const output = target.closest(OUTPUT);
  output?.removeEventListener("keydown", keepWithinOutput);
  if (!deck || isForJupyterLab(event, target)) return;

  openEditor = null;
  if (target.closest(".cm-editor")) {
    // In edit mode the key would be typed, and the next slide would show its source.
    select(target.closest(".jp-Cell"));
    target.blur();
  }
  const action = actionFor(event, target, deck);
  if (action) {
    action();
    event.preventDefault();
    event.stopImmediatePropagation();
  } else if (output) {
    output.addEventListener("keydown", keepWithinOutput); // JupyterLab listens further up
  } else {
    event.stopPropagation();
  }
}

/**
 * A double-click opens code for typing, but never a slide's Markdown.
 * @param {MouseEvent} event
 */
export function takeDoubleClick(event) {
  const target = /** @type {Element} */ (event.target);
  openEditor = target.closest(".jp-Deck .jp-CodeCell .cm-editor");
  if (target.closest(".jp-Deck .jp-MarkdownCell")) event.stopPropagation();
}
