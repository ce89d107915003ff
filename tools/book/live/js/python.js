// The page's side of worker.js: start Python once, ask it things, and stop it if it will not end.
import { button } from "../../static/dom.js";

const GRACE = 2000; // ms for which an interrupted answer may run on, before Python is replaced
const LONG = 1500; // ms, after which the status line offers to stop an answer
const MB = 1e6;

/** Python was replaced before it had answered. */
export class Restarted extends Error {}

/**
 * @typedef {object} Request
 * @property {(reply: any) => void} resolve
 * @property {(error: Error) => void} reject
 * @property {string} [lifeline] A blob's address, whose revoking interrupts the request.
 */

/** It has the events "comm", with a widget's message, "reset" when it is replaced, and "retry". */
export class Python extends EventTarget {
  /** @type {Map<string, Request>} */
  open = new Map();
  /** @type {Worker | undefined} */
  #worker;
  /** @type {Promise<void> | undefined} */
  #ready;
  #hasEnded = false;
  #requests = 0;
  /** The request of the answer that is running. */
  #checking = "";
  #isSpeaking = false;

  /** @param {import("./main.js").Site} site */
  constructor(site) {
    super();
    this.site = site;
  }

  /** Start, unless that has been done. After a failure, it fails at once until `retry`. */
  ready() {
    return (this.#ready ??= this.#start());
  }

  /** Start again, if Python has failed or been ended. */
  retry() {
    if (!this.#hasEnded) return;
    this.#hasEnded = false;
    this.#ready = undefined;
    this.ready().catch(() => {}); // the status line has said why
    this.dispatchEvent(new Event("retry"));
  }

  /**
   * Send a request to Python, which must be ready.
   * @param {{kind: string} & Record<string, any>} message
   * @param {(ArrayBuffer | ArrayBufferView)[]} buffers
   * @returns {{id: string, reply: Promise<any>}}
   */
  ask(message, buffers = []) {
    const id = String(++this.#requests);
    const lifeline = message.kind === "check" ? URL.createObjectURL(new Blob(["alive"])) : undefined;
    const reply = new Promise((resolve, reject) => this.open.set(id, { resolve, reject, lifeline }));
    this.#worker?.postMessage({ id, json: JSON.stringify(message), buffers, lifeline });
    return { id, reply };
  }

  /** Interrupt the answer that is running. Labs keep their state, unless it does not heed that. */
  stop() {
    const id = this.#checking;
    const lifeline = this.open.get(id)?.lifeline;
    if (!lifeline) return;
    URL.revokeObjectURL(lifeline);
    setTimeout(() => this.open.has(id) && this.#replace("Stopped. Python had to be started again for that."), GRACE);
  }

  async #start() {
    const { folder, script, runtime, lesson, status } = this.site;
    status.enter("loading");
    this.#showProgress(0, 0);
    try {
      const address = await script("worker.js").catch(({ message }) => Promise.reject(new Error(`it could not be downloaded (${message})`)));
      const worker = (this.#worker = new Worker(address, { type: "module" }));
      await new Promise((resolve, reject) => {
        worker.onerror = ({ message }) => reject(new Error(message || "this browser or server does not allow its worker"));
        worker.onmessage = ({ data }) => {
          if (data.kind === "ready") resolve(null);
          else if (data.kind === "failed") reject(new Error(data.reason));
          else this.#receive(data);
        };
        worker.postMessage({ home: folder.href, runtime, folder: lesson.folder, files: lesson.files });
      });
    } catch (error) {
      this.#end();
      status.fail(`Python did not start: ${/** @type {Error} */ (error).message}.`, () => this.retry());
      throw error;
    }
    status.enter("ready");
    status.mention("Python is ready.");
  }

  /** @param {any} message */
  #receive(message) {
    const { kind, id } = message;
    if (kind === "comm") this.dispatchEvent(new CustomEvent("comm", { detail: message }));
    else if (kind === "progress") this.#showProgress(message.loaded, message.total);
    else if (kind === "fetching") this.#speak(`Loading ${message.name}, ${(message.size / MB).toFixed(1)} MB…`);
    else if (kind === "began") this.#watch(id);
    else if (kind === "reply") this.#finish(id, message.reply);
    else this.#replace("Python ran out of memory, or its calls went too deep. It has been started again.");
  }

  /** @type {(loaded: number, total: number) => void} */
  #showProgress(loaded, total) {
    const bar = document.createElement("progress");
    if (total && loaded >= total) return this.site.status.say("Starting Python…", bar);
    if (total) bar.value = loaded / total;
    const amount = total ? `: ${Math.floor(loaded / MB)} of ${Math.ceil(total / MB)} MB` : "…";
    this.site.status.say(`Loading Python${amount}`, bar);
  }

  /**
   * Say something until the present request is answered.
   * @param {(string | Node)[]} parts
   */
  #speak(...parts) {
    this.#isSpeaking = true;
    this.site.status.say(...parts);
  }

  /**
   * No lab can answer while an answer runs, and the reader may have scrolled away from its Stop.
   * @param {string} id
   */
  #watch(id) {
    this.#checking = id;
    const offer = () => this.#speak("Your answer is still running.", button("Stop", () => this.stop()));
    setTimeout(() => this.open.has(id) && !this.#isSpeaking && offer(), LONG);
  }

  /** @type {(id: string, reply: any) => void} */
  #finish(id, reply) {
    const request = this.open.get(id);
    this.open.delete(id);
    if (request?.lifeline) URL.revokeObjectURL(request.lifeline);
    if (this.#isSpeaking) this.site.status.say();
    this.#isSpeaking = false;
    request?.resolve(reply);
  }

  #end() {
    this.#worker?.terminate();
    this.#hasEnded = true;
  }

  /** @param {string} reason */
  #replace(reason) {
    this.#end();
    this.#isSpeaking = false;
    for (const { reject } of this.open.values()) reject(new Restarted(reason));
    this.open.clear();
    this.retry();
    this.dispatchEvent(new Event("reset"));
  }
}
