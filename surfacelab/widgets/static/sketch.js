// The front end of Sketch: its handles and their events. sketch_drawing.js is put before it.
import { keepInStep } from "./element.js";
import { reportRest } from "./rest.js";
import { reviveIfLate } from "./revive.js";
import { scaleOf } from "./scale.js";

const MOST_POINTS = 200;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

function render({ model, el }) {
  keepInStep(model, el);
  const options = model.get("_options");
  const editable = options.fewest !== null;
  const block = (parent, className, words = "") =>
    parent.appendChild(Object.assign(document.createElement("div"), { className, textContent: words }));
  const root = block(el, options.bare ? "sl-sketch sl-bare" : "sl-sketch");
  if (options.title) block(root, "sl-sketch-title", options.title);
  const canvas = root.appendChild(svg("svg", { height: options.height, tabindex: 0, role: "application" }));
  const legend = block(root, "sl-legend");
  const gestures = editable ? "Drag a point. Double-click adds or deletes." : `Drag a ${options.bare ? "ringed " : ""}point.`;
  const help = `${gestures} Keys: arrows move it, N takes the next${editable ? ", A adds, Delete deletes" : ""}.`;
  block(root, "sl-help", `${gestures} Keys: arrows, N${editable ? ", A, Delete" : ""}.`).title = help;
  canvas.setAttribute("aria-label", `${options.bare || options.title || "Sketch"}. ${help}`);
  root.dataset.lmSuppressShortcuts = "true"; // or JupyterLab takes A and the arrows for itself
  const sheet = canvas.appendChild(svg("g"));
  const [axes, shapes, handles] = ["g", "svg", "g"].map((tag) => sheet.appendChild(svg(tag)));

  let view = projection(options, 400, options.height);
  let scale = 1;
  let state = model.get("value");
  let grip = null; // during a drag, the offset from the pointer to the point
  let lastTap = { time: -Infinity, at: [0, 0] };

  function drawHandles() {
    while (handles.children.length > state.points.length) handles.lastChild.remove();
    const r = state.points.length > 20 ? 5 : 7;
    state.points.forEach((point, i) => {
      const handle = handles.children[i] ?? handles.appendChild(svg("g"));
      if (!handle.firstChild) {
        handle.append(svg("circle", { r: 14, class: "sl-reach" }), svg("circle", { class: "sl-knob" }));
        handle.append(svg("text", { x: 13, y: -14, class: "sl-note" }, options.labels[i] ?? ""));
      }
      handle.children[1].setAttribute("r", options.bare ? 9 : i === state.selected ? r + 3 : r);
      handle.setAttribute("class", i === state.selected ? "sl-handle sl-selected" : "sl-handle");
      handle.setAttribute("transform", `translate(${view.toPixels(point)})`);
    });
  }

  function drawShapes() {
    const list = model.get("shapes");
    shapes.replaceChildren(...list.flatMap((shape) => drawShape(shape, view)));
    legend.replaceChildren(...list.filter((shape) => shape.label).map(legendEntry));
  }

  function drawAll() {
    if (!root.clientWidth || grip) return; // the ground must not shift under the hand
    scale = scaleOf(root);
    sheet.setAttribute("transform", `scale(${scale})`);
    view = projection(options, canvas.clientWidth / scale, canvas.clientHeight / scale);
    const { nodes, window } = drawAxes(options, view);
    axes.replaceChildren(...nodes);
    const clip = { ...window, viewBox: Object.values(window).join(" ") };
    for (const [name, value] of Object.entries(clip)) shapes.setAttribute(name, value);
    drawShapes();
    drawHandles();
  }

  function commit(points, selected) {
    state = { points, selected };
    drawHandles();
    model.set("value", state);
    model.save_changes();
  }

  const within = (point, limits = options.bounds) =>
    point.map((c, axis) => Math.min(Math.max(+c.toFixed(4), limits[axis][0]), limits[axis][1]));

  function moveSelected(to) {
    const [x, y] = within(to, options.limits?.[state.selected]);
    const moved = (point, i) => (i === state.selected ? [options.onlyY ? point[0] : x, y] : point);
    commit(state.points.map(moved), state.selected);
  }

  function add(point) {
    if (editable && state.points.length < MOST_POINTS) commit([...state.points, within(point)], state.points.length);
  }

  function remove(index) {
    if (!editable || state.points.length <= options.fewest) return;
    commit(state.points.filter((_, i) => i !== index), Math.max(0, index - 1));
  }

  function pointer(event) {
    const box = canvas.getBoundingClientRect();
    return [(event.clientX - box.left) / scale, (event.clientY - box.top) / scale];
  }

  const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

  canvas.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    const at = pointer(event);
    const distances = state.points.map((point) => apart(view.toPixels(point), at));
    const nearest = distances.indexOf(Math.min(...distances));
    const hit = distances[nearest] <= (event.pointerType === "touch" ? 22 : 14);
    // Counted here rather than with dblclick, which a touch screen does not send.
    const twice = event.timeStamp - lastTap.time < 400 && apart(at, lastTap.at) < 8;
    lastTap = { time: twice ? -Infinity : event.timeStamp, at };
    event.preventDefault();
    canvas.focus({ preventScroll: true });
    if (twice && editable) return hit ? remove(nearest) : add(view.fromPixels(at));
    if (!hit) return;
    grip = view.toPixels(state.points[nearest]).map((c, axis) => c - at[axis]);
    canvas.setPointerCapture(event.pointerId);
    commit(state.points, nearest);
  });
  canvas.addEventListener("pointermove", (event) => {
    if (grip) moveSelected(view.fromPixels(pointer(event).map((c, axis) => c + grip[axis])));
  });
  canvas.addEventListener("lostpointercapture", () => {
    grip = null;
    drawAll();
  });
  // A finger on a point drags it; anywhere else it scrolls the page.
  canvas.addEventListener("touchstart", (event) => grip && event.preventDefault(), { passive: false });

  canvas.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const count = state.points.length;
    const nudged = (way, size) =>
      state.points[state.selected].map((c, i) => c + way[i] * size * (options.bounds[i][1] - options.bounds[i][0]));
    const key = event.key.toLowerCase();
    if (event.key in ARROWS) moveSelected(nudged(ARROWS[event.key], event.shiftKey ? 0.05 : 0.01));
    else if (key === "n" || key === "p") commit(state.points, (state.selected + (key === "n" ? 1 : count - 1)) % count);
    else if (key === "a") add(nudged(options.bounds.map(([a, b], i) => (state.points[state.selected][i] < (a + b) / 2 ? 1 : -1)), 0.06));
    else if (key === "delete" || key === "backspace") remove(state.selected);
    else return;
    event.preventDefault();
    event.stopPropagation();
  });

  model.on("change:value", () => {
    if (grip) return; // the hand is ahead of the kernel's echo
    state = model.get("value");
    drawHandles();
  });
  model.on("change:shapes", drawShapes);
  const resizing = new ResizeObserver(drawAll);
  resizing.observe(canvas);
  return () => resizing.disconnect();
}

function initialize({ model }) {
  reportRest(model, ["value", "shapes"]);
  reviveIfLate(model);
}

export default { initialize, render };
