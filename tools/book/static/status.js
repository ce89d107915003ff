// One line at the foot of the screen, on what Python is doing.
import { button, element } from "./dom.js";

const BRIEFLY = 2500; // ms

export class Status {
  line = element("div", "book-status");
  /** Under a lesson's title. It keeps the reason for a failure, once the line is closed. */
  note = document.querySelector(".book-run[data-lesson] > span");
  usualNote = this.note?.textContent ?? "";
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  timer;

  constructor() {
    Object.assign(this.line, { role: "status", hidden: true });
    document.body.append(this.line);
  }

  /**
   * Say something until the next thing is said.
   * @param {(string | Node)[]} parts
   */
  say(...parts) {
    clearTimeout(this.timer);
    this.line.replaceChildren(...parts.map((part) => (typeof part === "string" ? element("span", "", part) : part)));
    this.line.hidden = !parts.length;
  }

  /** @param {string} words */
  mention(words) {
    this.say(words);
    this.timer = setTimeout(() => this.say(), BRIEFLY);
  }

  /**
   * Say that Python cannot run, and why. The recordings stay.
   * @param {string} reason
   * @param {() => void} [retry]
   */
  fail(reason, retry) {
    const sentence = `The labs are recordings and answers cannot be checked, as ${reason}`;
    this.say(sentence, ...(retry ? [button("Try again", retry)] : []), button("Close", () => this.say()));
    this.enter("failed");
    this.note?.replaceChildren(sentence);
  }

  /**
   * Tell the page's style what has become of Python.
   * @param {"idle" | "loading" | "ready" | "failed"} state
   */
  enter(state) {
    document.body.dataset.python = state;
    this.note?.replaceChildren(this.usualNote);
  }
}
