// Save the lesson as a notebook, with the reader's answers and their verdicts in it.

const KEEP_ADDRESS = 60_000; // ms, for the browser to begin the download

/**
 * Give the parts of a code cell that hold an answer.
 * @param {{source: string, checked?: import("../../static/answers.js").Verdict}} answer
 */
function partsOf({ source, checked }) {
  const verdict = { output_type: "display_data", metadata: {}, data: { "text/plain": checked?.message } };
  return { source, execution_count: null, outputs: checked?.source === source ? [verdict] : [] };
}

/**
 * @param {import("./main.js").Site} site
 * @param {import("./exercise.js").Exercise[]} exercises
 */
export async function downloadAnswers({ lesson, answers }, exercises) {
  // From the server, since an older copy may have its cells in other places.
  const response = await fetch(encodeURIComponent(lesson.file), { cache: "no-cache" });
  const notebook = await response.json();
  for (const exercise of exercises.filter(({ source, blank }) => source !== blank)) {
    Object.assign(notebook.cells[exercise.cell.place], partsOf(exercise));
  }
  // An answer outlasts its exercise, if a later edition of the lesson has dropped that.
  const onThePage = new Set(exercises.map(({ cell }) => cell.name));
  for (const [index, name] of answers.names().entries()) {
    const answer = answers.get(name);
    if (onThePage.has(name) || answer?.lesson !== lesson.file) continue;
    const id = notebook.nbformat_minor >= 5 ? { id: `earlier-answer-${index}` } : {};
    notebook.cells.push({ cell_type: "code", metadata: {}, ...id, ...partsOf(answer) });
  }
  const href = URL.createObjectURL(new Blob([JSON.stringify(notebook, null, 1)], { type: "application/x-ipynb+json" }));
  const download = lesson.file.replace(/\.ipynb$/, "_answers.ipynb");
  Object.assign(document.createElement("a"), { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_ADDRESS);
}
