// An exercise on the page: an editor or a row of letters, the buttons, and the verdict.
import { button, element, light, whenNear, withCode } from "../../static/dom.js";
import { Restarted } from "./python.js";

/** @typedef {import("../../static/answers.js").Verdict} Verdict */

const CHOICE = /\.check\(["'](.)["']\)\s*$/;
const NOT_KEPT = "This browser does not let the book keep your answers, so download them before you leave.";
const PATIENCE = 400; // ms, within which a check needs no Stop

/** @type {Promise<typeof import("./editor.js")> | undefined} */
let codeMirror;

/**
 * Write a verdict, with its heading in bold.
 * @param {string} message
 */
function worded(message) {
  const [, heading = "", rest] = /** @type {string[]} */ (message.match(/^([✓✗○⚠][^.]*\.)?(.*)/s));
  return [element("b", "", heading), ...withCode(rest)];
}

export class Exercise {
  /** @type {Verdict | undefined} */
  checked;
  /** @type {{set: (source: string) => void} | undefined} */
  #editor;
  /** What Start again has removed. */
  #removed = "";
  #isChecking = false;

  /**
   * @param {import("./main.js").LiveCell} cell
   * @param {HTMLElement} node The cell, as myst-nb wrote it.
   * @param {import("./main.js").Site} site
   * @param {import("./python.js").Python} python
   * @param {() => import("./main.js").Cell[]} cells The lesson's code, with the reader's answers.
   */
  constructor(cell, node, site, python, cells) {
    this.cell = cell;
    this.node = node;
    this.site = site;
    this.python = python;
    this.cells = cells;
    this.blank = this.source = site.lesson.cells.find(({ place }) => place === cell.place)?.source ?? "";

    this.listing = element("pre", "book-listing");
    this.input = element("div", "book-editor", this.listing);
    this.letters = cell.letters.map((letter) => button(`(${letter})`, () => this.#choose(letter)));
    this.checkButton = button("Check", () => this.check());
    this.checkButton.title = "Shift+Enter";
    this.stopButton = Object.assign(button("Stop", () => python.stop()), { hidden: true });
    this.againButton = button("", () => this.#startAgain());
    this.printed = element("pre", "book-printed", node.querySelector(".stream")?.textContent?.trim() ?? "");
    this.verdict = Object.assign(element("p", "book-verdict"), { role: "status" });
    this.warning = element("p", "book-excuse");
    const bar = element("div", "book-bar", ...(this.letters.length ? this.letters : [this.checkButton, this.stopButton, this.againButton]));
    const answers = element("div", "book-answers", this.verdict, ...node.querySelectorAll(".cell_output details"));
    node.replaceChildren(...(this.letters.length ? [] : [this.input]), bar, this.warning, element("div", "cell_output", this.printed, answers));
    node.classList.add("book-exercise");

    this.#recall();
    site.answers.watch(() => this.#recall());
    whenNear(node, (isNear) => isNear && this.#prepare());
  }

  async check() {
    if (this.#isChecking) return;
    this.#isChecking = true;
    this.node.dataset.verdict = "checking";
    this.printed.textContent = "";
    this.python.retry();
    try {
      this.verdict.replaceChildren("Waiting for Python…");
      await this.python.ready();
      this.verdict.replaceChildren("Checking…");
      await this.#judge();
    } catch (error) {
      const reason = /** @type {Error} */ (error).message;
      this.node.dataset.verdict = "error";
      this.verdict.replaceChildren(error instanceof Restarted ? reason : `Nothing was checked, as Python did not start: ${reason}.`);
    }
    this.#isChecking = false;
    this.stopButton.hidden = true;
  }

  async #judge() {
    const { source, cell } = this;
    const cells = this.cells().filter(({ place }) => place <= cell.place);
    const offering = setTimeout(() => (this.stopButton.hidden = false), PATIENCE);
    const asked = this.python.ask({ kind: "check", cells, whole: cell.whole }).reply;
    const { verdict, message, printed } = await asked.finally(() => clearTimeout(offering));
    // The reader has chosen another letter meanwhile.
    if (this.letters.length && source !== this.source) return void (await this.#judge());
    this.checked = { verdict, message, source };
    this.printed.textContent = printed.trimEnd();
    this.#isChecking = false;
    this.#keep();
  }

  /** Start Python, and turn the listing into an editor. */
  async #prepare() {
    this.python.ready().catch(() => {}); // the status line says why
    if (this.letters.length || this.#editor) return;
    codeMirror ??= this.site.script("editor.js").then((address) => import(address));
    const module = await codeMirror.catch(() => null);
    if (!module) return this.warning.replaceChildren("The editor could not be downloaded; reload the page.");
    if (this.#editor) return;
    this.listing.remove();
    this.#editor = module.edit(this.input, this.source, {
      label: "Your answer. Shift+Enter checks it, and Escape and then Tab leaves it.",
      changed: (/** @type {string} */ source) => source !== this.source && this.#write(source),
      check: () => this.check(),
    });
  }

  /** @param {string} letter */
  #choose(letter) {
    this.#write(this.blank.replace(CHOICE, `.check("${letter}")`));
    this.check();
  }

  #startAgain() {
    const { source } = this;
    this.#write(this.#removed || this.blank, this.#removed ? "" : source);
  }

  /** @type {(source: string, removed?: string) => void} */
  #write(source, removed = "") {
    this.source = source;
    this.#removed = removed;
    this.#keep();
  }

  #keep() {
    const { source, checked, site } = this;
    const isKept = site.answers.set(this.cell.name, { lesson: site.lesson.file, source, checked });
    this.warning.textContent = isKept ? "" : NOT_KEPT;
    this.#draw();
  }

  /** Take what an earlier visit, or another tab, has left. */
  #recall() {
    const kept = this.site.answers.get(this.cell.name);
    if (kept && !this.warning.textContent) Object.assign(this, { source: kept.source, checked: kept.checked });
    this.#draw();
  }

  #draw() {
    const { source, checked } = this;
    this.listing.textContent = source;
    this.#editor?.set(source);
    this.letters.forEach((node, index) => light(node, this.cell.letters[index] === source.match(CHOICE)?.[1]));
    this.againButton.textContent = this.#removed ? "Bring my answer back" : "Start again";
    this.againButton.hidden = source === this.blank && !this.#removed;
    if (this.#isChecking) return;
    this.node.dataset.verdict = checked?.verdict ?? "";
    const isStale = checked && checked.source !== source;
    this.verdict.replaceChildren(...(checked ? worded(String(checked.message)) : []));
    if (isStale) this.verdict.append(element("em", "", " You have changed the answer since."));
  }
}
