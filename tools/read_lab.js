// What a lab shows, read from the page alone. walk.py runs this.

const DIGITS = 5; // a slider's 0.3999999999999999 is its 0.4

/** @type {(node: Element, selector: string) => HTMLElement[]} */
const visible = (node, selector) =>
  /** @type {HTMLElement[]} */ ([...node.querySelectorAll(selector)]).filter((part) => part.checkVisibility());

/**
 * Boil an array down to its length and a sum that changes if any number does, or their order.
 * @param {any} array
 */
function digest(array) {
  const numbers = Array.from(array ?? []).flatMap((row) => (ArrayBuffer.isView(row) ? [.../** @type {any} */ (row)] : row));
  const sum = numbers.reduce((total, number, i) => total + (Number(number) || 0) * (2 + Math.sin(i)), 0);
  return `${numbers.length}: ${sum.toPrecision(DIGITS)}`;
}

/** @param {HTMLElement} plot */
function readPlot(plot) {
  const { _fullData: traces, _fullLayout: layout } = /** @type {any} */ (plot.firstChild);
  if (!layout) return "not drawn";
  const { xaxis, yaxis, zaxis } = layout.scene ?? layout;
  return {
    drawnAt: [layout.width, layout.height].map(Math.round),
    ranges: [xaxis, yaxis, zaxis].map((axis) => axis && digest([axis.range[0]]) + digest([axis.range[1] - axis.range[0]])),
    eye: layout.scene && digest(Object.values(layout.scene._scene.getCamera().eye)),
    traces: traces.map((/** @type {any} */ trace) => [
      trace.type,
      ...[trace.x, trace.y, trace.z, trace.surfacecolor, trace.intensity].map(digest),
    ]),
    words: visible(plot, ".main-svg text").map((text) => text.textContent).sort(),
  };
}

/** @param {HTMLElement} panel */
function readPanel(panel) {
  const { width, height } = panel.getBoundingClientRect();
  const size = [width, height].map(Math.round);
  if (panel.matches(".sl-plot")) return { size, plot: readPlot(panel) };
  if (panel.matches(".sl-table-panel")) return { size, table: panel.innerText };
  const drawing = panel.innerHTML.replace(/-?\d+\.\d+(e-\d+)?/g, (number) => (Number(number) + 1).toFixed(1));
  return { size, sketch: digest(Array.from(drawing, (letter) => letter.charCodeAt(0))), words: panel.innerText };
}

/** @param {HTMLElement} control */
function readControl(control) {
  const menu = control.querySelector("select");
  const input = control.querySelector("input");
  const setting = menu?.value ?? (input?.type === "checkbox" ? input.checked : input?.value);
  return [control.innerText.split("\n")[0], setting ?? control.innerText];
}

/** @param {HTMLElement} lab */
export function readLab(lab) {
  /** @type {(selector: string) => string[]} */
  const words = (selector) => visible(lab, selector).map((part) => part.innerText);
  return {
    panels: visible(lab, ".sl-plot, .sl-sketch, .sl-table-panel").map(readPanel),
    tabs: words(".sl-tabs button"),
    open: words(".sl-tabs .sl-lit"),
    controls: visible(lab, ".sl-controls > :not(.sl-tabs)").map(readControl),
    readout: words(".sl-readout span"),
    messages: words(".sl-message"),
    tables: words(".sl-below"),
    code: words(".sl-code"),
  };
}
