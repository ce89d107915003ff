// The widget in a deck's first cell. It ties the other scripts to the page, and to deck mode.
import { takeDoubleClick, takeKey, unblank } from "./deck_keys.js";
import { unsetActive } from "./deck_setting.js";
import { forgetVisits, noteVisit, showFirstSlide } from "./deck_slides.js";

const DECK_MODE = "data-jp-deck-mode";
const HAS_RUN = "sl-deck-has-run";

let showing = new AbortController();

function followDeckMode() {
  showing.abort();
  unblank();
  if (!document.body.hasAttribute(DECK_MODE)) return;
  showing = new AbortController();
  showFirstSlide();
  unsetActive(showing.signal);
}

/** Labs and figures take their size from a plain number, which CSS cannot work out. */
function measure() {
  const scale = Math.min(innerWidth / 1366, innerHeight / 768);
  document.body.style.setProperty("--sl-deck-scale", scale.toFixed(3));
}

function listen() {
  measure();
  addEventListener("resize", measure);
  for (const name of ["pointerdown", "keydown"]) addEventListener(name, noteVisit, { capture: true });
  addEventListener("keydown", takeKey, { capture: true });
  addEventListener("dblclick", takeDoubleClick, { capture: true });
  new MutationObserver(followDeckMode).observe(document.body, { attributeFilter: [DECK_MODE] });
  addEventListener(HAS_RUN, () => {
    forgetVisits();
    followDeckMode(); // a quick hand starts the deck before the first cell has run
  });
}

/** Every run of a deck brings a copy of this module, and the first copy serves them all. */
function initialize() {
  if (!document.body.style.getPropertyValue("--sl-deck-scale")) listen();
  dispatchEvent(new Event(HAS_RUN));
}

/** @type {import("@anywidget/types").Render} */
function render({ el }) {
  el.textContent =
    "Ready. Start the deck from the toolbar. The arrows or Page Down and Page Up turn the slides, " +
    "Home goes to the title, B blanks the screen, and N shows the notes.";
}

export default { initialize, render };
