// Show what recording.py recorded. The widgets' own front ends draw it, and lab.css lays it out.
import { button, element, light } from "./dom.js";

/** @typedef {Record<string, any>} Part */
/** @typedef {{plot: () => Part, sketch: Part, present: Part}} FrontEnds */

/**
 * Stand in for the model that a kernel would keep.
 * @param {Part} traits
 * @param {(message: any) => void} send
 */
function modelOf(traits, send = () => {}) {
  const changes = new EventTarget();
  return {
    send,
    save_changes() {},
    /** @type {(name: string) => any} */
    get: (name) => traits[name],
    /** @type {(event: string, listener: () => void) => void} */
    on: (event, listener) => changes.addEventListener(event, listener),
    /** @type {(name: string, value: any) => void} */
    set(name, value) {
      traits[name] = value;
      changes.dispatchEvent(new Event(`change:${name}`));
    },
  };
}

/**
 * Make a panel that shows one figure after another, and keeps the reader's camera until Reset.
 * @param {Part} recording
 * @param {HTMLElement} place
 * @param {FrontEnds} frontEnds
 */
function plotPanel({ arrays, linked }, place, frontEnds) {
  const height = parseInt(place.style.getPropertyValue("--height"));
  const link = linked ? place.dataset.recording : "";
  const model = modelOf({ height, link, _resets: 0, _photograph_of: [], _scene: { figure: {}, arrays } });
  const [el, plot] = [element("div", "sl-figure"), frontEnds.plot()];
  plot.initialize({ model });
  plot.render({ model, el });
  return {
    /** @param {Part} figure */
    show(figure) {
      model.set("_scene", { figure, arrays, draft: false });
      return el;
    },
    resetView: () => model.set("_resets", model.get("_resets") + 1),
  };
}

/**
 * Draw a sketch whose points stay where they are, as only a kernel could follow them.
 * @param {Part} traits
 * @param {FrontEnds} frontEnds
 */
function sketchPanel(traits, frontEnds) {
  const el = element("div", traits._options.equal ? "sl-map" : "sl-graph");
  const remove = frontEnds.sketch.render({ model: modelOf(traits), el });
  const canvas = /** @type {SVGElement} */ (el.querySelector("svg"));
  canvas.removeAttribute("tabindex");
  Object.assign(canvas, { role: "img", ariaLabel: traits._options.title || "A sketch" });
  const never = element("span", "book-never", "To drag the points, run the notebook.");
  const soon = element("span", "book-soon", "You can drag the points once Python has loaded.");
  el.querySelector(".sl-help")?.replaceWith(element("div", "sl-help", never, soon));
  return { el, remove };
}

/** @type {(recording: Part, place: HTMLElement, frontEnds: FrontEnds) => HTMLElement} */
export function playFigure(recording, place, frontEnds) {
  return plotPanel(recording, place, frontEnds).show(recording.figure);
}

/** @type {(recording: Part, place: HTMLElement, frontEnds: FrontEnds) => HTMLElement} */
export function playLab(recording, place, frontEnds) {
  /** @type {Part[]} The opening state, and then one for each preset. */
  const states = recording.states;
  const [caption, tabs, panels, settings, status, messages, table, below] = [
    ...["sl-caption", "sl-tabs", "sl-panels", "book-settings"],
    ...["sl-status", "sl-messages", "sl-table-panel", "sl-below"],
  ].map((name) => element("div", name));
  panels.classList.toggle("sl-equal", recording.linked);
  /** @type {Record<string, ReturnType<typeof plotPanel>>} */
  const plots = {};
  /** @type {ReturnType<typeof sketchPanel>[]} */
  let sketches = [];
  let [now, tab] = [0, states[0].tab];

  function drawPanels() {
    const { figures, tables } = states[now].tabs[tab];
    const shown = figures.map((/** @type {Part} */ figure, /** @type {number} */ index) =>
      (plots[`${tab} ${index}`] ??= plotPanel(recording, place, frontEnds)).show(figure),
    );
    table.innerHTML = tables; // this and the other HTML were escaped by the lab
    panels.replaceChildren(...sketches.map(({ el }) => el), ...shown, ...(tables ? [table] : []));
    [...tabs.children].forEach((node, index) => light(node, index === tab));
  }

  /** @param {number} chosen */
  function show(chosen) {
    const [before, state] = [states[now], states[chosen]];
    // The reader's tab stays, unless the preset is there to show another.
    if (state.tab !== before.tab || tab >= state.tabs.length) tab = state.tab;
    now = chosen;
    presets.forEach((node, index) => light(node, index + 1 === now));
    caption.replaceChildren(element("b", "", state.label && `${state.label}. `), state.notice);
    /** @type {(view: Part, index: number) => HTMLElement} */
    const tabButton = ({ name }, index) => button(name, () => ((tab = index), drawPanels()));
    tabs.replaceChildren(...(state.tabs.length > 1 ? state.tabs.map(tabButton) : []));
    /** @type {(setting: string[]) => HTMLElement} */
    const reading = ([name, value]) => element("span", "", `${name} `, element("b", "", value));
    settings.replaceChildren(...state.settings.map(reading));
    status.innerHTML = state.readout;
    messages.innerHTML = state.messages;
    below.innerHTML = state.tables;
    code.textContent = state.code;
    sketches.forEach(({ remove }) => remove());
    sketches = state.sketches.map((/** @type {Part} */ traits) => sketchPanel(traits, frontEnds));
    drawPanels();
  }

  function reset() {
    Object.values(plots).forEach((plot) => plot.resetView());
    tab = states[0].tab;
    show(0);
  }

  const presets = states.slice(1).map(({ label }, index) => button(label, () => show(index + 1)));
  const presenter = element("div", "");
  const remote = modelOf({}, ({ by }) => states[now + by] && show(now + by));
  frontEnds.present.render({ model: remote, el: presenter });
  const code = element("pre", "sl-code sl-away");
  const showCode = button("Show code", () => light(showCode, !code.classList.toggle("sl-away")), false);
  const heading = element("div", "sl-heading", recording.title);
  const rows = [
    element("div", "sl-top", heading, element("div", "sl-presets", ...presets), element("div", "sl-tools", presenter)),
    element("div", "sl-over", caption, tabs),
    panels,
    settings,
    element("div", "sl-foot", status, button("Reset", reset), showCode),
    messages,
  ];
  show(Math.min(Number(place.dataset.preset), presets.length));
  return element("div", "sl-lab book-recorded", element("div", "sl-stage", ...rows), below, code);
}
