// The front ends of ipywidgets and anywidget, as in JupyterLab, joined to the worker's Python.
import * as base from "@jupyter-widgets/base";
import { ManagerBase } from "@jupyter-widgets/base-manager";
import * as controls from "@jupyter-widgets/controls";
import { Widget } from "@lumino/widgets";

/** @typedef {import("./python.js").Python} Python */

/** anywidget's front end is made for RequireJS, which hands it the base classes. */
async function loadAnywidget() {
  /** @type {any} */
  const page = globalThis;
  let classes;
  page.define = (/** @type {string[]} */ _, /** @type {Function} */ factory) => (classes = factory(base));
  // @ts-expect-error The package declares no types for this file.
  await import("anywidget");
  delete page.define;
  return classes;
}

/** @type {Record<string, any>} */
const MODULES = { "@jupyter-widgets/base": base, "@jupyter-widgets/controls": controls, anywidget: await loadAnywidget() };

/**
 * Typeset the mathematics between dollars, as JupyterLab does. The book's MathJax knows only \\( \\).
 * @param {HTMLElement} label
 */
function typeset(label) {
  const { MathJax } = /** @type {any} */ (globalThis);
  if (!MathJax?.typesetPromise || label.children.length || !label.textContent?.includes("$")) return;
  label.textContent = label.textContent.replace(/\$([^$]+)\$/g, "\\($1\\)");
  MathJax.typesetPromise([label]);
}

/** One widget's line to Python. */
class Comm {
  target_name = "jupyter.widget";
  /** @type {(message: any) => unknown} */
  receive = () => {};
  /** @type {(message: any) => unknown} */
  closed = () => {};

  /**
   * @param {string} id
   * @param {Manager} manager
   */
  constructor(id, manager) {
    this.comm_id = id;
    this.manager = manager;
  }

  /** @type {(data: any, callbacks?: any, metadata?: any, buffers?: any[]) => string} */
  send(data, callbacks, _, buffers) {
    const { id, reply } = this.manager.python.ask({ kind: "comm_msg", content: { comm_id: this.comm_id, data } }, buffers);
    // A control holds its next value back until it hears this, and so moves never queue.
    const idle = () => callbacks?.iopub?.status?.({ content: { execution_state: "idle" } });
    reply.then(() => this.manager.inTurn(idle), () => {});
    return id;
  }

  /** @param {(message: any) => unknown} listener */
  on_msg(listener) {
    this.receive = listener;
  }

  /** @param {(message: any) => unknown} listener */
  on_close(listener) {
    this.closed = listener;
  }

  // Only Python opens and closes a widget.
  open = () => "";
  close = () => "";
}

export class Manager extends ManagerBase {
  /** @type {Map<string, Comm>} */
  #comms = new Map();
  /** @type {Promise<unknown>} */
  #queue = Promise.resolve();
  /** Where a control looks for what typesets its label. */
  _rendermime = { latexTypesetter: { typeset } };
  /** How many messages have yet to be taken in. */
  waiting = 0;

  /** @param {Python} python */
  constructor(python) {
    super();
    this.python = python;
    python.addEventListener("comm", (event) => this.inTurn(() => this.#take(/** @type {CustomEvent} */ (event).detail)));
    python.addEventListener("reset", () => this.inTurn(() => this.clear_state()));
  }

  /**
   * Do something after all earlier messages, since a model is not ready as soon as it is opened.
   * @param {() => unknown} step
   */
  inTurn(step) {
    this.waiting += 1;
    this.#queue = this.#queue
      .then(step)
      .catch((error) => console.warn(error))
      .finally(() => (this.waiting -= 1));
    return this.#queue;
  }

  /**
   * Draw a widget. Returns a function that puts it into an element of the page.
   * @param {string} id
   */
  async draw(id) {
    await this.#queue;
    const model = /** @type {base.DOMWidgetModel} */ (await this.get_model(id));
    const view = await this.create_view(model);
    return { model, attach: (/** @type {HTMLElement} */ host) => Widget.attach(view.luminoWidget, host) };
  }

  /** @param {{parent: string, json: string, buffers: Uint8Array[]}} sent */
  #take({ parent, json, buffers }) {
    const message = JSON.parse(json);
    message.parent_header = { msg_id: parent };
    message.buffers = buffers.map(({ buffer }) => new DataView(buffer));
    const id = message.content.comm_id;
    const comm = this.#comms.get(id);
    if (message.kind === "comm_msg") return comm?.receive(message);
    if (message.kind === "comm_close") return this.#comms.delete(id) && comm?.closed(message);
    const opened = new Comm(id, this);
    this.#comms.set(id, opened);
    return this.handle_comm_open(opened, message);
  }

  /** @type {(name: string, module: string) => Promise<any>} */
  async loadClass(name, module) {
    if (!MODULES[module]?.[name]) throw new Error(`The book cannot show a widget of ${module}; use the notebook.`);
    return MODULES[module][name];
  }

  /** @returns {Promise<never>} */
  async _create_comm() {
    throw new Error("Only Python opens a widget.");
  }

  async _get_comm_info() {
    return {};
  }
}
