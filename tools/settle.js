// Wait until a page has answered the last move. jupyter.py runs this.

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

/** @param {any} kernel */
export async function settle(kernel) {
  const traffic = trafficOf(kernel);
  const start = performance.now();
  let lastWork = start;
  while (performance.now() - Math.max(lastWork, traffic.last) < QUIET || traffic.open.size || isDrawing()) {
    if (performance.now() - start > PATIENCE) throw new Error(`Unsettled: ${traffic.open.size} messages are open.`);
    if (traffic.open.size || isDrawing()) lastWork = performance.now();
    await new Promise(requestAnimationFrame);
  }
}
