// Put a live lab in the place of its recording, and a live diagram in that of its picture.
import { followDiagram } from "../../static/diagram.js";
import { element, whenNear, withCode } from "../../static/dom.js";
import { Restarted } from "./python.js";

/**
 * @typedef {import("./main.js").LiveCell} LiveCell
 * @typedef {{cell: LiveCell, node: HTMLElement, isNear: boolean, isTried: boolean}} Place
 */

const BETWEEN_LOOKS = 200; // ms

/** @type {(node: HTMLElement) => number} */
function distanceFromView(node) {
  const { top, bottom } = node.getBoundingClientRect();
  return Math.abs((top + bottom - innerHeight) / 2);
}

/** @type {(lab: Element, selector: string) => HTMLElement[]} */
const buttonsOf = (lab, selector) => /** @type {HTMLElement[]} */ ([...lab.querySelectorAll(`${selector} button`)]);

/**
 * Give a function that presses, in a live lab, the preset and the tab that are lit in a recording.
 * @param {Element} recording
 */
function choicesIn(recording) {
  const lit = [".sl-presets", ".sl-over .sl-tabs"].map((row) => [row, recording.querySelector(`${row} .sl-lit`)?.textContent]);
  return (/** @type {Element} */ lab) => {
    for (const [row, label] of lit) {
      const same = buttonsOf(lab, row ?? "").find((button) => button.textContent === label);
      if (!same?.matches(".sl-lit")) same?.click();
    }
  };
}

/** Makes the places that the reader is near, one at a time and the nearest first. */
export class Places {
  /** @type {Place[]} */
  #places = [];
  /** @type {Promise<import("./widgets.js").Manager> | undefined} */
  #manager;
  isBusy = false;

  /**
   * @param {import("./main.js").Site} site
   * @param {import("./python.js").Python} python
   */
  constructor(site, python) {
    this.site = site;
    this.python = python;
    python.addEventListener("retry", () => this.#work());
  }

  /** @type {(cell: LiveCell, node: HTMLElement) => void} */
  add(cell, node) {
    const place = { cell, node, isNear: false, isTried: false };
    this.#places.push(place);
    whenNear(node, (isNear) => {
      place.isNear = isNear;
      this.#work();
    });
  }

  /** Load the widgets' front ends, once. */
  manager() {
    const load = async () => {
      const [href, script] = await Promise.all(["widgets.css", "widgets.js"].map(this.site.script));
      const style = Object.assign(document.createElement("link"), { rel: "stylesheet", href });
      const styled = new Promise((onload, onerror) => Object.assign(style, { onload, onerror }));
      document.head.prepend(style); // so that the book's own rules win
      const [{ Manager }] = await Promise.all([import(script), styled]);
      return new Manager(this.python);
    };
    return (this.#manager ??= load());
  }

  #nearest() {
    const waiting = this.#places.filter(({ isNear, isTried }) => isNear && !isTried);
    return waiting.sort((one, other) => distanceFromView(one.node) - distanceFromView(other.node))[0];
  }

  async #work() {
    if (this.isBusy || !this.#nearest()) return;
    this.isBusy = true;
    try {
      while (this.#nearest()) {
        const [manager] = await Promise.all([this.manager(), this.python.ready()]);
        const place = this.#nearest(); // the reader may have gone on meanwhile
        if (place) await this.#enliven(place, manager);
      }
    } catch {
      // Python reports its own failure.
      this.manager().catch(() => this.site.status.fail("a part of the page could not be downloaded; reload it."));
    } finally {
      this.isBusy = false;
    }
  }

  /** @type {(place: Place, manager: import("./widgets.js").Manager) => Promise<void>} */
  async #enliven(place, manager) {
    const { cell, node } = place;
    const cells = this.site.lesson.cells.filter((earlier) => earlier.place <= cell.place);
    place.isTried = true;
    try {
      const asked = this.python.ask({ kind: "show", cells, whole: cell.whole }).reply;
      const [reply] = await Promise.all([asked, cell.kind === "lab" && this.site.played(node), cell.kind === "widget" && this.site.plotly()]);
      if (!reply.model) throw new Error(reply.message);
      this.#swap(place, await manager.draw(reply.model), manager);
    } catch (error) {
      place.isTried = !(error instanceof Restarted);
      if (!place.isTried) return;
      node.dataset.state = "failed";
      node.after(element("p", "book-excuse", "This is only a recording here. ", ...withCode(/** @type {Error} */ (error).message)));
    }
  }

  /**
   * @param {Place} place
   * @param {{model: any, attach: (host: HTMLElement) => void}} widget
   * @param {import("./widgets.js").Manager} manager
   */
  async #swap(place, { model, attach }, manager) {
    const { cell, node } = place;
    /** @type {Node[]} */
    let before = [];
    let isLost = false;
    const restore = () => {
      isLost = true;
      if (before.length) node.replaceChildren(...before);
      delete node.dataset.state;
      place.isTried = false;
      this.#work();
    };
    this.python.addEventListener("reset", () => manager.inTurn(restore), { once: true });
    // Not from under the reader's hand, nor from under an audience's eyes.
    while (node.querySelector("[data-presenting], :active")) await new Promise((go) => setTimeout(go, BETWEEN_LOOKS));
    if (isLost) return;

    before = [...node.childNodes];
    const repeatChoices = choicesIn(node);
    const host = element("div", "book-live");
    if (cell.kind === "diagram") followDiagram(node, host, model.get("_options").limits);
    else node.replaceChildren(host);
    attach(host);
    node.dataset.state = "live";
    await manager.inTurn(() => new Promise((go) => setTimeout(go))); // for its buttons
    repeatChoices(host);
  }
}
