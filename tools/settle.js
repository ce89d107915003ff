// Wait until a page has answered the last move. jupyter.py and reading.py run this.

const QUIET = 150; // ms without a message or a drawing
const PATIENCE = 120_000; // ms

/**
 * Keep count of the messages that a kernel has yet to finish with, from the first call on.
 * @param {any} kernel
 * @returns {{open: Set<string>, last: number}}
 */
function trafficOf(kernel) {
  if (kernel.traffic) return kernel.traffic;
  const traffic = (kernel.traffic = { open: new Set(), last: 0 });
  kernel.anyMessage.connect((/** @type {unknown} */ _, /** @type {any} */ { msg, direction }) => {
    traffic.last = performance.now();
    if (direction === "send" && msg.header.msg_type === "comm_msg") traffic.open.add(msg.header.msg_id);
    if (msg.content.execution_state === "idle") traffic.open.delete(msg.parent_header.msg_id);
  });
  return traffic;
}

/** Tell whether a figure on screen is blank, coarse, or out of step with its kernel. */
function isDrawing() {
  /** @type {any[]} */
  const views = [...(/** @type {any} */ (globalThis).__surfacelab?.views ?? [])];
  const isBehind = views.some((view) => view.busy || view.camera.timer || (view.visible && (view.stale || view.store.scene?.draft)));
  return isBehind || document.querySelector(".sl-figure:empty") !== null;
}

/**
 * @param {() => number} open Counts the messages that Python or the page has yet to finish with.
 * @param {() => number} lastMessage
 */
async function quiet(open, lastMessage = () => 0) {
  const start = performance.now();
  let lastWork = start;
  while (performance.now() - Math.max(lastWork, lastMessage()) < QUIET || open() || isDrawing()) {
    if (performance.now() - start > PATIENCE) throw new Error(`Unsettled: ${open()} messages are open.`);
    if (open() || isDrawing()) lastWork = performance.now();
    await new Promise(requestAnimationFrame);
  }
}

/** @param {any} kernel */
export function settle(kernel) {
  const traffic = trafficOf(kernel);
  return quiet(() => traffic.open.size, () => traffic.last);
}

export async function settleBook() {
  const { python, places } = /** @type {any} */ (globalThis).surfacelabBook;
  const manager = await places.manager();
  return quiet(() => python.open.size + manager.waiting + Number(places.isBusy));
}
