/**
 * Return the ipywidgets model behind anywidget's stand-in for it, or null on a page that has none.
 * @param {import("@anywidget/types").AnyModel} proxy
 * @returns {Promise<any>}
 */
export function wholeModel(proxy) {
  return Promise.resolve()
    .then(() => proxy.widget_manager.get_model(proxy.get("_id")))
    .catch(() => null);
}
