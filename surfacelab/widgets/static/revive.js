// anywidget gives a front end two seconds to load. On a slow or busy computer it may take longer,
// and the widget is then drawn, but every message from the kernel is refused for good.
import { wholeModel } from "./model.js";

/**
 * If that has happened, take the messages directly, and ask again for those that were lost.
 * @param {import("@anywidget/types").AnyModel} proxy
 */
export async function reviveIfLate(proxy) {
  const model = await wholeModel(proxy);
  if (!model?.comm) return;
  try {
    await model._handle_comm_msg({ content: { data: { method: "none" } } });
  } catch {
    const { _handle_comm_msg: plain } = Object.getPrototypeOf(Object.getPrototypeOf(model));
    model.comm.on_msg(plain.bind(model));
    model.comm.send({ method: "request_state" }, {});
  }
}
