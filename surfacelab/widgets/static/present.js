// The Present button: it fills the screen with its lab, and takes a presenter's remote.
// As every lab has one, it also reports when its lab has come to rest.
import { reportRest } from "./rest.js";
import { reviveIfLate } from "./revive.js";

/** @type {Record<string, number>} */
const STEPS = { PageDown: 1, PageUp: -1, ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };
const USES_ARROWS = "input, select, textarea, .noUi-handle, .ui-slider-handle, .sl-sketch";

/**
 * Present a lab until the returned function is called, or the audience's screen is given back.
 * @param {HTMLElement} lab
 * @param {(by: number) => void} step
 * @param {() => void} ended
 */
function present(lab, step, ended) {
  const session = new AbortController();
  const { signal } = session;
  const place = /** @type {HTMLElement} */ (lab.parentElement);
  const resize = () => {
    const scale = Math.max(1, Math.min(innerWidth / 1060, innerHeight / 600));
    lab.style.setProperty("--sl-scale", scale.toFixed(2));
  };

  // Hold the lab's place, or the notebook behind would scroll and might drop the cell.
  place.style.minHeight = `${place.offsetHeight}px`;
  lab.dataset.presenting = "";
  lab.tabIndex = -1;
  resize();
  // Where the full screen is refused, as in some frames, a popover still fills the window.
  const fillTheWindow = () => {
    if (signal.aborted) return;
    lab.popover = "manual";
    lab.showPopover();
    lab.focus({ preventScroll: true });
  };
  if (lab.requestFullscreen) lab.requestFullscreen().catch(fillTheWindow);
  else fillTheWindow();
  lab.focus({ preventScroll: true });

  const end = () => {
    if (signal.aborted) return;
    session.abort();
    if (document.fullscreenElement === lab) document.exitFullscreen();
    for (const name of ["data-presenting", "popover", "tabindex"]) {
      lab.removeAttribute(name);
    }
    lab.style.removeProperty("--sl-scale");
    place.style.minHeight = "";
    ended();
  };

  /** @param {KeyboardEvent} event */
  const takeKey = (event) => {
    const target = /** @type {Element} */ (event.target);
    const isTaken = event.key.startsWith("Arrow") && lab.contains(target) && target.closest(USES_ARROWS);
    if (event.key === "Escape") end();
    else if (event.key in STEPS && !isTaken) step(STEPS[event.key]);
    else if (lab.contains(target) && event.key !== "F5") return; // a remote's F5 would reload the page
    else lab.focus({ preventScroll: true }); // no key may reach the notebook that is out of sight
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  addEventListener("keydown", takeKey, { capture: true, signal });
  // JupyterLab would take B or X for a command, once the lab's own controls have had the key.
  lab.addEventListener("keydown", (event) => event.stopPropagation(), { signal });
  addEventListener("resize", resize, { signal });
  lab.addEventListener("fullscreenchange", () => document.fullscreenElement === lab || end(), { signal });
  return end;
}

/** @type {import("@anywidget/types").Render} */
function render({ model, el }) {
  const button = el.appendChild(document.createElement("button"));
  button.className = "jupyter-widgets jupyter-button widget-button";
  /** @type {(() => void) | null} */
  let end = null;
  const ready = () => {
    end = null;
    button.textContent = "Present";
    button.title = "Fill the screen. Page Down and Page Up step through the presets; Esc returns.";
  };
  ready();
  button.onclick = () => {
    if (end) return end();
    const lab = /** @type {HTMLElement} */ (el.closest(".sl-lab"));
    end = present(lab, (by) => model.send({ kind: "step", by }), ready);
    button.textContent = matchMedia("(pointer: coarse)").matches ? "Leave" : "Leave (Esc)";
  };
  return () => end?.();
}

/** @type {import("@anywidget/types").Initialize} */
function initialize({ model }) {
  reportRest(model, ["_changes"]);
  reviveIfLate(model);
}

export default { initialize, render };
