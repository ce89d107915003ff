// Fetch plotly.js from the kernel, once for the whole page. Each widget gets its own copy of this
// module, so what they share lives on the window.
const page = (globalThis.__surfacelab ??= {
  id: Math.random().toString(36).slice(2),
  Plotly: null,
  waiting: new Set(), // { model, ready } for each view that needs the library
  asker: null,
  views: new Set(),
  pointerDown: false,
});

const PATIENCE = 20000; // ms, after which a view of another kernel may ask instead

function ask(waiter) {
  page.asker = waiter;
  page.askedAt = Date.now();
  waiter.model.send({ kind: "plotly.js", page: page.id });
}

/** Call `ready` once plotly.js is here. Returns a function that withdraws the request. */
function whenPlotlyArrives(model, ready) {
  if (page.Plotly) {
    ready();
    return () => {};
  }
  const waiter = { model, ready };
  page.waiting.add(waiter);
  const askIfNeeded = () => {
    if (page.Plotly || page.unpacking) return clearInterval(timer);
    // A busy kernel answers in the end, so it is never asked twice. One that died never answers.
    const sameKernel = page.asker?.model.get("_kernel") === model.get("_kernel");
    if (!page.asker || (!sameKernel && Date.now() - page.askedAt > PATIENCE)) ask(waiter);
  };
  const timer = setInterval(askIfNeeded, 1000);
  askIfNeeded();
  return () => {
    clearInterval(timer);
    page.waiting.delete(waiter);
  };
}

async function receivePlotly(message, buffers) {
  if (message.kind !== "plotly.js" || page.Plotly || page.unpacking) return;
  page.unpacking = true;
  const unzipped = new Blob([buffers[0]]).stream().pipeThrough(new DecompressionStream("gzip"));
  const module = { exports: {} };
  // The bundle would set window.Plotly or call RequireJS; give it a module of its own instead.
  const before = globalThis.Plotly;
  new Function("module", "exports", "define", await new Response(unzipped).text())(
    module,
    module.exports,
  );
  page.Plotly = module.exports.react ? module.exports : globalThis.Plotly;
  globalThis.Plotly = before ?? page.Plotly;
  for (const { ready } of page.waiting) ready();
  page.waiting.clear();
}

