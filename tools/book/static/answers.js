// The reader's answers, kept in the browser. docs/teaching.md describes the layout, which is released.

/**
 * @typedef {object} Verdict
 * @property {string} verdict As in Feedback, or "error" if the cell did not get as far.
 * @property {string} message
 * @property {string} source What was checked.
 *
 * @typedef {object} Answer
 * @property {string} lesson The notebook's file.
 * @property {string} source
 * @property {Verdict} [checked]
 */

const FORMAT = 1;

/** Each answer has an entry of its own, so that two tabs never overwrite each other's work. */
export class Answers {
  /** @param {URL} home The book's first page. Other books may share its server. */
  constructor(home) {
    this.prefix = `surfacelab ${home.pathname} `;
  }

  /**
   * @param {string} name
   * @returns {Answer | null}
   */
  get(name) {
    try {
      const answer = JSON.parse(localStorage.getItem(this.prefix + name) ?? "null");
      return typeof answer?.source === "string" ? answer : null;
    } catch {
      return null;
    }
  }

  /**
   * Keep an answer, and tell whether the browser allowed that.
   * @param {string} name
   * @param {Answer} answer
   */
  set(name, answer) {
    try {
      localStorage.setItem(this.prefix + name, JSON.stringify({ format: FORMAT, ...answer }));
      return true;
    } catch {
      return false;
    }
  }

  /** List the names of all that are kept. */
  names() {
    try {
      const ours = Object.keys(localStorage).filter((key) => key.startsWith(this.prefix));
      return ours.map((key) => key.slice(this.prefix.length)).sort();
    } catch {
      return [];
    }
  }

  /**
   * Call a function whenever another page may have changed them.
   * @param {() => void} listener
   */
  watch(listener) {
    addEventListener("storage", listener);
    addEventListener("pageshow", ({ persisted }) => persisted && listener()); // after Back
  }
}

/** @type {(answer: Answer | null) => boolean} */
export const isSolved = (answer) => answer?.checked?.verdict === "correct";
