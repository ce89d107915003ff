/**
 * Make an element. Its children that are strings stay text.
 * @param {string} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function element(tag, className, ...children) {
  const node = Object.assign(document.createElement(tag), { className });
  node.append(...children);
  return node;
}

/**
 * Set what stands between backticks as code. All of it stays text.
 * @param {string} words
 */
export function withCode(words) {
  return words.split(/`([^`]+)`/).map((part, index) => (index % 2 ? element("code", "", part) : part));
}

/**
 * Make a button as ipywidgets does, so that a lab's own style fits it.
 * @param {string} label
 * @param {() => void} action
 * @param {boolean} [lit] Whether it is the one that is chosen, if it is one of a choice.
 */
export function button(label, action, lit) {
  const node = element("button", "jupyter-button", label);
  node.onclick = action;
  if (lit !== undefined) light(node, lit);
  return node;
}

/** @type {(node: Element, lit: boolean) => void} */
export function light(node, lit) {
  node.classList.toggle("sl-lit", lit);
  node.ariaPressed = String(lit);
}

/**
 * Tell a listener whenever an element comes within a screen's height of view, or leaves again.
 * @param {Element} node
 * @param {(isNear: boolean) => void} listener
 */
export function whenNear(node, listener) {
  const tell = (/** @type {IntersectionObserverEntry[]} */ entries) => listener(entries[entries.length - 1].isIntersecting);
  new IntersectionObserver(tell, { rootMargin: "800px 0px" }).observe(node);
}
