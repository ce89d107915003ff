// The front end of Upload and Download.
import { reviveIfLate } from "./revive.js";

const FIRST_PIECE = 64e3; // by which the kernel judges whether it has room for the rest
const PIECE = 4e6;

/** Send a message, and wait for the kernel's answer to this very one. */
function request(model, message, buffers) {
  const id = Math.random();
  return new Promise((resolve) => {
    const listen = (answer, content) => {
      if (answer.id !== id) return;
      model.off("msg:custom", listen);
      resolve({ ...answer, content });
    };
    model.on("msg:custom", listen);
    model.send({ ...message, id }, undefined, buffers);
  });
}

async function upload(model, file, report) {
  const { name, size } = file;
  for (let start = 0, end = FIRST_PIECE; ; start = end, end += PIECE) {
    report(end < size ? `${Math.round((100 * start) / size)} %` : "Reading…");
    const piece = await file.slice(start, end).arrayBuffer();
    const { more } = await request(model, { name, size, start }, [piece]);
    if (!more) return;
  }
}

async function download(model) {
  const { name, content } = await request(model, {});
  if (!name) return;
  const href = URL.createObjectURL(new Blob(content));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

export default {
  initialize: ({ model }) => void reviveIfLate(model),
  render({ model, el }) {
    const button = el.appendChild(document.createElement("button"));
    button.className = "jupyter-widgets jupyter-button widget-button";
    const report = (text) => (button.textContent = text);
    const busyWith = async (work) => {
      button.disabled = true;
      report("Working…");
      try {
        await work();
      } finally {
        button.disabled = false;
        report(model.get("label"));
      }
    };
    report(model.get("label"));
    if (!model.get("uploads")) {
      button.onclick = () => busyWith(() => download(model));
      return;
    }
    const input = Object.assign(document.createElement("input"), { type: "file", hidden: true });
    el.appendChild(input).onchange = async () => {
      if (input.files.length) await busyWith(() => upload(model, input.files[0], report));
      input.value = ""; // so that the same file can be chosen again
    };
    button.onclick = () => input.click();
  },
};
