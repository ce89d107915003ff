// Make a page live: its labs, its diagrams and its exercises, all served by one Python.
import { button, element } from "../../static/dom.js";
import { Exercise } from "./exercise.js";
import { downloadAnswers } from "./notebook.js";
import { Places } from "./places.js";
import { Python } from "./python.js";

/**
 * browser/cells.py and live/survey.py explain these two.
 * @typedef {{place: number, source: string, shows: boolean}} Cell
 * @typedef {{place: number, kind: string, whole: boolean, name: string, letters: string[]}} LiveCell
 *
 * @typedef {object} Site
 * @property {URL} folder Where the live book's files are.
 * @property {(name: string) => Promise<string>} script Fetches a bundle, and gives its address.
 * @property {Record<string, any>} runtime
 * @property {{file: string, folder: string, cells: Cell[], live: LiveCell[], files: any}} lesson
 * @property {import("../../static/status.js").Status} status
 * @property {import("../../static/answers.js").Answers} answers
 * @property {() => Promise<void>} plotly Loads plotly.js.
 * @property {(place: HTMLElement) => Promise<void>} played Waits for a lab's recording.
 */

/** @type {Record<string, string>} What each kind of widget replaces. */
const PICTURES = { lab: ".book-lab", diagram: ".book-diagram", widget: ".cell_output" };

/**
 * Offer the download under the title, and after the last exercise.
 * @param {Site} site
 * @param {Exercise[]} exercises
 */
function offerDownload(site, exercises) {
  const fail = () => site.status.mention("The notebook could not be fetched; check the connection, and try again.");
  const make = () => Object.assign(button("Download my answers", () => downloadAnswers(site, exercises).catch(fail)), { className: "book-button" });
  site.status.note?.before(make());
  exercises.at(-1)?.node.after(element("div", "book-run", make()));
}

/** @param {Site} site */
export function start(site) {
  const python = new Python(site);
  const places = new Places(site, python);
  /** @type {Exercise[]} */
  const exercises = [];
  /** @type {(cell: Cell) => Cell} */
  const asTyped = (cell) => ({ ...cell, source: exercises.find((each) => each.cell.place === cell.place)?.source ?? cell.source });

  site.status.enter("idle");
  for (const cell of site.lesson.live) {
    const node = /** @type {HTMLElement | null} */ (document.querySelector(`.tag_book-cell-${cell.place}`));
    if (!node) continue; // a tag of the cell has removed it
    if (cell.kind === "exercise") exercises.push(new Exercise(cell, node, site, python, () => site.lesson.cells.map(asTyped)));
    else node.querySelectorAll(PICTURES[cell.kind]).forEach((picture) => places.add(cell, /** @type {HTMLElement} */ (picture)));
  }
  if (exercises.length) offerDownload(site, exercises);
  // By these, tests and benchmarks know when a move has been answered.
  Object.assign(globalThis, { surfacelabBook: { python, places } });
}
