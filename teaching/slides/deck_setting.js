// jupyterlab-deck stores "active": true in the user's settings until the deck is stopped. If the
// tab or the server goes first, every later JupyterLab starts in deck mode, with no menu.

const SETTINGS = "lab/api/settings/@deathbeds/jupyterlab-deck:plugin";
const ACTIVE = /^(\s*"active"\s*:\s*)true/m;
const PAUSE = 500; // ms
const MOST_TRIES = 20;

const pause = () => new Promise((resolve) => setTimeout(resolve, PAUSE));

/** @param {RequestInit} request */
async function askServer(request) {
  const { baseUrl, token } = JSON.parse(document.getElementById("jupyter-config-data")?.textContent ?? "{}");
  const headers = new Headers();
  const xsrf = document.cookie.match(/\b_xsrf=([^;]*)/);
  if (xsrf) headers.set("X-XSRFToken", xsrf[1]);
  if (token) headers.set("Authorization", `token ${token}`);
  const reply = await fetch(baseUrl + SETTINGS, { ...request, headers, cache: "no-store" });
  if (!reply.ok) throw new Error(`The server answered ${reply.status}.`);
  return reply;
}

/**
 * Store "active": false, and leave the rest of the text. This page is not told, so its deck goes on.
 * @param {AbortSignal} signal aborted when the deck stops
 */
export async function unsetActive(signal) {
  try {
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const { raw } = await (await askServer({ signal })).json();
      // JupyterLab reads back what it has written, and would stop the deck if it found false.
      await pause();
      if (ACTIVE.test(raw)) {
        await askServer({ method: "PUT", body: JSON.stringify({ raw: raw.replace(ACTIVE, "$1false") }), signal });
        return;
      }
    }
  } catch (error) {
    if (!signal.aborted) console.warn("Leave the deck before you close JupyterLab, or it will start in deck mode.", error);
  }
}
