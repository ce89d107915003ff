// Tell the kernel when a widget has stopped changing, and store the fresh still that it then draws.

const PAUSE = 1500; // ms

/**
 * Put a still in the place of its earlier self. Jupyter does that too, but forgets where the place
 * is once the page is reloaded or the cell is moved.
 * @param {any} notebook JupyterLab's model of it.
 * @param {{name: string, html: string}} still
 */
function store(notebook, { name, html }) {
  for (const { outputs } of notebook.cells) {
    for (let index = 0; index < (outputs?.length ?? 0); index++) {
      const stored = String(outputs.get(index).data["text/html"]);
      if (stored === html || !stored.includes(`${name}-still`)) continue;
      outputs.set(index, { output_type: "display_data", data: { "text/html": html, "text/plain": "" }, metadata: {} });
    }
  }
}

/**
 * @param {import("@anywidget/types").AnyModel} model
 * @param {string[]} traits Those that change the picture.
 */
export function reportRest(model, traits) {
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  let timer;
  const report = () => {
    try {
      model.send({ kind: "rest" });
    } catch {
      // The kernel was shut down during the pause.
    }
  };
  const wait = () => {
    clearTimeout(timer);
    // A button that is still held means that the hand is only pausing.
    timer = setTimeout(() => (document.querySelector(":active") ? wait() : report()), PAUSE);
  };
  for (const trait of traits) model.on(`change:${trait}`, wait);

  const notebook = /** @type {any} */ (model.widget_manager)?.context?.model;
  if (!notebook) return;
  model.on("msg:custom", (message) => message.kind === "still" && store(notebook, message));
  if (model.get("_rejoined")) wait(); // the notebook may have been saved before the last move
}
