// Before it draws, anywidget removes every listener of its view. Among them are those by which
// ipywidgets keeps the element's classes and layout in step with the kernel.
import { wholeModel } from "./model.js";

/**
 * Listen again: for `add_class`, for a new layout, and for the loss of the kernel.
 * @param {import("@anywidget/types").AnyModel} proxy
 * @param {HTMLElement} el
 */
export async function keepInStep(proxy, el) {
  /** @type {string[]} */
  let classes = [];
  const takeClasses = () => {
    el.classList.remove(...classes);
    classes = proxy.get("_dom_classes") ?? [];
    el.classList.add(...classes);
  };
  takeClasses();
  proxy.on("change:_dom_classes", takeClasses);

  const model = await wholeModel(proxy);
  const views = await Promise.all(Object.values(model?.views ?? {}));
  const view = views.find((each) => each.el === el);
  if (!view) return;
  proxy.on("change:layout", () => view.setLayout(proxy.get("layout")));
  proxy.on("comm_live_update", () => view._comm_live_update());
}
