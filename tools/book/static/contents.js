// Show on each lesson's card how many of its exercises the reader has solved.
import { isSolved } from "./answers.js";
import { element } from "./dom.js";

/**
 * @param {HTMLElement} card
 * @param {import("./answers.js").Answers} answers
 */
export function showProgress(card, answers) {
  /** @type {string[]} */
  const names = JSON.parse(card.dataset.exercises ?? "[]");
  if (!names.length) return;
  const line = card.appendChild(element("p", "book-progress"));
  const draw = () => {
    const ticks = names.map((name) => isSolved(answers.get(name)));
    const solved = ticks.filter(Boolean).length;
    const isDone = solved === names.length;
    const marks = element("i", "", ...ticks.map((tick) => element("u", tick ? "book-solved" : "")));
    const noun = names.length === 1 ? "exercise" : "exercises";
    line.replaceChildren(marks, `${isDone ? "✓ " : ""}${solved} of ${names.length} ${noun} solved`);
    line.classList.toggle("book-done", isDone);
  };
  answers.watch(draw);
  draw();
}
