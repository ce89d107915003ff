// The front end of Plot. plotly_loader.js is put before it.
import { Camera } from "./camera.js";
import { keepInStep } from "./element.js";
import { enlarge, flatWidth, frameScene, mapSize, spaceLongNumbers, suitNarrow } from "./framing.js";
import { raiseDots, shrinkCrowds } from "./markers.js";
import { reportRest } from "./rest.js";
import { reviveIfLate } from "./revive.js";
import { scaleOf } from "./scale.js";

const INK = "#212121";
const ARRAYS = { float32: Float32Array, float64: Float64Array, int32: Int32Array, uint16: Uint16Array };
const CONFIG = {
  displaylogo: false,
  typesetMath: false,
  showSendToCloud: false, // "Share chart" would upload the user's data
  modeBarButtonsToRemove: ["select2d", "lasso2d", "autoScale2d", "resetCameraDefault3d", "sendChartToCloud"],
};

if (!page.watchesPointer) {
  page.watchesPointer = true;
  addEventListener("pointerdown", () => (page.pointerDown = true), true);
  for (const name of ["pointerup", "pointercancel", "blur"]) {
    addEventListener(name, () => (page.pointerDown = false), name !== "blur");
  }
}

function decode({ dtype, shape, bytes }) {
  const aligned = bytes.buffer.slice(bytes.byteOffset, bytes.byteOffset + bytes.byteLength);
  const flat = new ARRAYS[dtype](aligned);
  if (shape.length === 1) return flat;
  return Array.from({ length: shape[0] }, (_, i) => flat.subarray(i * shape[1], (i + 1) * shape[1]));
}

/** Copy a skeleton, putting back its arrays and taking the page's text colour for ink. */
function fill(part, arrayFor, ink) {
  if (part === INK) return ink;
  if (part === null || typeof part !== "object") return part;
  if (part.__array__) return arrayFor(part.__array__);
  if (Array.isArray(part)) return part.map((inner) => fill(inner, arrayFor, ink));
  return Object.fromEntries(Object.entries(part).map(([k, v]) => [k, fill(v, arrayFor, ink)]));
}

/** One view of a plot. It draws only while on screen, as browsers allow few WebGL contexts. */
class View {
  constructor(model, el, store) {
    Object.assign(this, { model, store, visible: false, stale: true, busy: false });
    this.camera = new Camera(model, () => this.graph?._fullLayout?.scene?._scene);
    this.frame = el.appendChild(document.createElement("div"));
    this.frame.className = "sl-plot";
    this.frame.tabIndex = -1;
    this.frame.style.cssText = "position:relative;overflow:hidden;outline:none;width:100%";
    this.frame.style.color = "var(--jp-content-font-color1, #212121)";
    this.frame.style.height = `${model.get("height")}px`;
    this.frame.textContent = "Loading the figure…";
    // The wheel scrolls the lesson until the figure has been clicked; then it zooms.
    this.frame.addEventListener("pointerdown", () => this.frame.focus({ preventScroll: true }), true);
    const spareTheWheel = (event) => document.activeElement === this.frame || event.stopPropagation();
    this.frame.addEventListener("wheel", spareTheWheel, { capture: true, passive: true });

    this.observers = [
      new IntersectionObserver((entries) => this.setVisible(entries.at(-1).isIntersecting)),
      new ResizeObserver(() => this.frame.clientWidth && this.request()),
    ];
    this.observers.forEach((observer) => observer.observe(this.frame));
    const theme = new MutationObserver(() => setTimeout(() => this.request(), 100));
    theme.observe(document.body, { attributeFilter: ["data-jp-theme-light", "data-jp-theme-name"] });
    theme.observe(document.documentElement, { attributeFilter: ["theme"] }); // Colab's
    this.observers.push(theme);
    page.views.add(this);
    this.withdraw = whenPlotlyArrives(model, () => this.request());
  }

  setVisible(visible) {
    this.visible = visible;
    if (visible) this.drawSoon();
    else if (!this.busy && this.graph?.querySelector("canvas")) this.release();
  }

  request() {
    this.stale = true;
    this.drawSoon();
  }

  /** However many scenes arrive during one drawing, only the newest is drawn next. */
  drawSoon() {
    if (this.busy || !this.stale || !this.visible || !page.Plotly) return;
    this.busy = true;
    queueMicrotask(async () => {
      this.stale = false;
      try {
        await this.draw();
      } finally {
        requestAnimationFrame(() => {
          this.busy = false;
          this.setVisible(this.visible);
        });
      }
    });
  }

  async draw() {
    const scene = this.store.scene;
    if (!scene) return;
    const ink = getComputedStyle(this.frame).color;
    const { data = [], layout = {} } = fill(scene.figure, (key) => this.store.arrays.get(key), ink);
    this.frame.style.height = `${this.model.get("height")}px`; // a lab's style overrides it
    const room = { width: this.frame.clientWidth, height: this.frame.clientHeight, scale: scaleOf(this.frame) };
    if (!room.width) return; // it was put away; its return is a resize
    if (room.scale !== 1) enlarge({ data, layout }, room.scale);
    this.frame.setAttribute("role", "figure");
    this.frame.setAttribute("aria-label", layout.title?.text || "Figure");
    const isOurs = layout.title?.font !== undefined && Boolean(layout.margin);
    if (isOurs) {
      suitNarrow(data, layout, room);
      const size = mapSize(data, layout, room);
      shrinkCrowds(data, size.width * size.height);
      spaceLongNumbers(layout, size, room.scale);
    }
    // A zoom is kept for as long as the axes mean the same thing.
    const uirevision = JSON.stringify([layout.xaxis?.title, layout.yaxis?.title, layout.xaxis?.range]);
    const resets = this.model.get("_resets");
    if (resets !== this.resets) this.release();
    Object.assign(layout, { width: flatWidth(data, layout, room), height: room.height, uirevision });
    const isSolid = Boolean(layout.scene);
    // When a colour bar turns, Plotly leaves the labels of the old one behind.
    const barIsLevel = data.some((trace) => (trace.colorbar ?? trace.marker?.colorbar)?.orientation === "h");
    if (this.graph && (isSolid !== this.isSolid || barIsLevel !== this.barIsLevel)) this.release();
    Object.assign(this, { isSolid, barIsLevel, resets });
    this.camera.refresh();
    if (isSolid) this.placeCamera(data, layout, room);
    const isNew = !this.graph;
    this.stale = false; // which release() has set
    if (isNew) this.frame.replaceChildren((this.graph = document.createElement("div")));
    await page.Plotly.react(this.graph, data, layout, CONFIG);
    if (isNew) this.listen();
    if (isOurs) raiseDots(this.graph?._fullLayout?.scene?._scene, room.height);
    this.stale ||= scene !== this.store.scene;
    this.frame.dataset.drawn = Number(this.frame.dataset.drawn ?? 0) + 1;
    this.frame.dataset.draft = scene.draft;
    clearTimeout(this.refiner);
    if (scene.draft) this.refineAtRest();
  }

  /** Keep the user's camera. Until there is one, fill the frame. */
  placeCamera(data, layout, room) {
    frameScene(data, layout, room);
    if (this.camera.place) layout.scene.camera = this.camera.place;
  }

  listen() {
    this.graph.on("plotly_click", ({ points: [{ x, y }] }) =>
      this.model.send({ kind: "click", arguments: [x, y] }),
    );
    const share = (change) => {
      const camera = change["scene.camera"];
      if (!camera || this.following) return;
      this.camera.turn(camera);
      const link = this.model.get("link");
      for (const view of page.views) {
        if (link && view !== this && view.model.get("link") === link) view.follow(camera);
      }
    };
    this.graph.on("plotly_relayouting", share);
    this.graph.on("plotly_relayout", share);
    // Plotly reports no turn that a finger makes.
    const shareTouch = () => share({ "scene.camera": this.graph?._fullLayout?.scene?._scene?.getCamera() });
    for (const name of ["touchmove", "touchend"]) {
      this.graph.addEventListener(name, () => requestAnimationFrame(shareTouch), { capture: true, passive: true });
    }
    this.graph.querySelector("canvas")?.addEventListener("webglcontextlost", ({ target }) => {
      // Something else on the page used up the contexts. Start again, if still on screen.
      if (this.graph?.contains(target)) setTimeout(() => (this.release(), this.drawSoon()), 500);
    });
  }

  async follow(camera) {
    this.camera.place = structuredClone(camera);
    if (!this.graph?._fullLayout?.scene) return;
    this.following = (this.following ?? 0) + 1;
    await page.Plotly.relayout(this.graph, { "scene.camera": this.camera.place });
    this.following -= 1;
  }

  /** Take the camera that the kernel has, unless the hand is ahead of it. */
  takeCamera() {
    const stored = this.camera.stored();
    const isNews = JSON.stringify(stored) !== JSON.stringify(this.camera.place);
    if (stored && isNews && !page.pointerDown && !this.camera.timer) this.follow(stored);
  }

  reset() {
    this.camera.reset();
    this.request();
  }

  refineAtRest() {
    this.refiner = setTimeout(
      () => (page.pointerDown ? this.refineAtRest() : this.model.send({ kind: "refine" })),
      200,
    );
  }

  release() {
    const graph = this.graph;
    if (!graph) return;
    this.camera.refresh();
    this.graph = null;
    this.stale = true;
    const context = graph._fullLayout?.scene?._scene?.glplot?.gl;
    page.Plotly.purge(graph);
    graph.remove();
    // purge() leaves the context to the garbage collector, which comes too late.
    if (context && !context.isContextLost()) context.getExtension("WEBGL_lose_context")?.loseContext();
  }

  remove() {
    this.observers.forEach((observer) => observer.disconnect());
    this.withdraw();
    clearTimeout(this.refiner);
    page.views.delete(this);
    this.visible = false;
    if (!this.busy) this.release();
  }
}

/** Photograph a figure that the kernel cannot draw, whether or not it is on screen. */
function photograph(model, store) {
  const [width, height] = model.get("_photograph_of");
  if (!width || !store.scene) return;
  whenPlotlyArrives(model, async () => {
    const figure = fill(store.scene.figure, (key) => store.arrays.get(key), INK);
    if (model.get("_camera").eye) figure.layout = { ...figure.layout, scene: { ...figure.layout?.scene, camera: model.get("_camera") } };
    const address = await page.Plotly.toImage(figure, { format: "jpeg", width, height, scale: 1.5 });
    const bytes = Uint8Array.from(atob(address.split(",")[1]), (letter) => letter.charCodeAt(0));
    model.send({ kind: "photograph" }, undefined, [bytes.buffer]);
  });
}

export default () => {
  const store = { scene: null, arrays: new Map(), views: new Set() };
  return {
    initialize({ model }) {
      const take = () => {
        const scene = model.get("_scene");
        const arrays = new Map();
        const keep = (key) =>
          arrays.set(key, store.arrays.get(key) ?? (scene.arrays[key] && decode(scene.arrays[key])));
        fill(scene.figure, keep, INK);
        store.arrays = arrays;
        // A scene sent while this module was loading may have carried arrays that we never saw.
        store.scene = [...arrays.values()].every(Boolean) ? scene : null;
        if (!store.scene) model.send({ kind: "resend", id: Math.random() });
        store.views.forEach((view) => view.request());
      };
      model.on("change:_scene", take);
      model.on("change:height", () => store.views.forEach((view) => view.request()));
      model.on("change:_camera", () => store.views.forEach((view) => view.takeCamera()));
      model.on("change:_resets", () => store.views.forEach((view) => view.reset()));
      model.on("msg:custom", receivePlotly);
      model.on("change:_photograph_of", () => photograph(model, store));
      reportRest(model, ["_scene", "_camera"]);
      reviveIfLate(model);
      take();
      photograph(model, store);
    },
    render({ model, el }) {
      keepInStep(model, el);
      const view = new View(model, el, store);
      store.views.add(view);
      return () => {
        store.views.delete(view);
        view.remove();
      };
    },
  };
};
