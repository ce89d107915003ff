// Bring a page of the book to life: its labs and figures, each as the reader comes near it.
import { Answers } from "./answers.js";
import { showProgress } from "./contents.js";
import { fitDiagram } from "./diagram.js";
import { whenNear } from "./dom.js";
import { scriptsIn } from "./fetching.js";
import { measureFormulas } from "./formulas.js";
import { playFigure, playLab } from "./player.js";
import { Status } from "./status.js";

/**
 * Where live/site.py has put things.
 * @typedef {object} Live
 * @property {string} folder
 * @property {Record<string, import("./fetching.js").Archive>} scripts
 * @property {Record<string, any>} runtime
 */

const IS_ON_A_DISK = location.protocol === "file:";

/**
 * Have a function do its work only once for each argument.
 * @template Argument, Result
 * @param {(argument: Argument) => Result} work
 * @returns {(argument: Argument) => Result}
 */
function remembered(work) {
  const results = new Map();
  return (argument) => (results.has(argument) ? results : results.set(argument, work(argument))).get(argument);
}

/** Load a script, and give the recording that it leaves on its element. */
const load = remembered(
  (/** @type {string} */ src) =>
    new Promise((resolve, reject) => {
      const script = Object.assign(document.createElement("script"), { src, recording: null });
      script.onload = () => resolve(script.recording);
      script.onerror = reject;
      document.head.append(script);
    }),
);

/**
 * Load plotly.js. A live book has a copy of a third of the size, which a disk cannot give.
 * @param {string} here
 * @param {Live | null} live
 */
async function loadPlotly(here, live) {
  const small = live && !IS_ON_A_DISK && (await scriptsIn(new URL(live.folder, here), live.scripts)("plotly.js").catch(() => null));
  await load(small || new URL("plotly.min.js", here).href);
  /** @type {any} Where the widgets look for plotly.js, before they would ask a kernel for it. */
  const page = globalThis;
  page.__surfacelab.Plotly = page.Plotly;
}

/**
 * @param {HTMLElement} place
 * @param {string} here
 * @param {Promise<void>} plotly
 * @param {import("./player.js").FrontEnds} frontEnds
 */
async function play(place, here, plotly, frontEnds) {
  const loaded = await Promise.all([load(new URL(place.dataset.recording ?? "", here).href), plotly]).catch(() => null);
  if (!loaded) return place.firstElementChild?.append(" It could not be loaded; try reloading the page.");
  const [recording] = loaded;
  for (const array of Object.values(recording.arrays)) {
    if (typeof array.bytes === "string") array.bytes = Uint8Array.from(atob(array.bytes), (c) => c.charCodeAt(0));
  }
  place.replaceChildren((recording.states ? playLab : playFigure)(recording, place, frontEnds));
}

/** Figures redraw themselves when JupyterLab changes its theme, so say it as JupyterLab would. */
function followTheme() {
  const root = document.documentElement;
  const tell = () => (document.body.dataset.jpThemeLight = String(root.dataset.theme !== "dark"));
  new MutationObserver(tell).observe(root, { attributeFilter: ["data-theme"] });
  tell();
}

/**
 * Hand the page to live/js/main.js, if it has anything for Python to do.
 * @param {string} here
 * @param {Live} live
 * @param {object} pictures The functions that load plotly.js and play a recording.
 */
async function goLive(here, live, pictures) {
  const answers = new Answers(new URL("..", here));
  document.querySelectorAll("a[data-exercises]").forEach((card) => showProgress(/** @type {HTMLElement} */ (card), answers));
  const lessonFile = document.querySelector("[data-lesson]")?.getAttribute("data-lesson");
  if (!lessonFile) return;
  const status = new Status();
  if (IS_ON_A_DISK) return status.fail("the page was opened from a disk; open it from a web server.");
  const folder = new URL(live.folder, here);
  const script = scriptsIn(folder, live.scripts);
  try {
    const [main, lesson] = await Promise.all([
      script("main.js").then((address) => import(address)),
      fetch(new URL(lessonFile, folder)).then((response) => response.json()),
    ]);
    main.start({ runtime: live.runtime, folder, script, lesson, status, answers, ...pictures });
  } catch {
    status.fail("a part of the page could not be downloaded; reload it.");
  }
}

/**
 * @param {string} here The address of a file in the site's _static folder.
 * @param {import("./player.js").FrontEnds} frontEnds
 * @param {Live | null} live
 */
export function start(here, frontEnds, live) {
  followTheme();
  document.querySelectorAll(".book-diagram").forEach(fitDiagram);
  measureFormulas();
  /** @type {Promise<void> | undefined} */
  let loading;
  const plotly = () => (loading ??= loadPlotly(here, live));
  const played = remembered((/** @type {HTMLElement} */ place) => play(place, here, plotly(), frontEnds));
  for (const place of document.querySelectorAll(".book-player")) {
    whenNear(place, (isNear) => isNear && played(/** @type {HTMLElement} */ (place)));
  }
  if (live) goLive(here, live, { plotly, played });
}
