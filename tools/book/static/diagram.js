// A diagram is drawn 800 px wide. On a phone, give the whole width to its picture.
import { button, element, light } from "./dom.js";

const MARGIN = 8; // px of the drawing
const REACH = 14; // of a ringed point
const WIDEST_LEGIBLE = 500;

/**
 * Find the words that stand beside a picture, or under it.
 * @param {Element} drawing The group that holds the picture's frame, and all the words.
 */
function wordsOutside(drawing) {
  const frame = /** @type {SVGSVGElement} */ (drawing.querySelector("svg")).viewBox.baseVal;
  return [...drawing.querySelectorAll("text")].filter((text) => {
    const [x, y] = ["x", "y"].map((name) => Number(text.getAttribute(name)));
    return x > frame.x + frame.width || y > frame.y + frame.height + MARGIN;
  });
}

/**
 * Let the reader see a wide picture at its full size, and scroll it.
 * @param {HTMLElement} box
 * @param {number} width
 */
function offerToEnlarge(box, width) {
  if (width <= WIDEST_LEGIBLE) return;
  const enlarge = button("Enlarge", () => light(enlarge, enlarge.ariaPressed !== "true"), false);
  box.prepend(enlarge);
}

/**
 * Crop a copy of a diagram to its picture, and set its numbers and caption under it as text.
 * page.css shows the one that suits the screen.
 * @param {Element} figure
 */
export function fitDiagram(figure) {
  const whole = /** @type {SVGSVGElement} */ (figure.querySelector("svg"));
  const copy = /** @type {SVGSVGElement} */ (whole.cloneNode(true));
  const narrow = element("div", "book-narrow", element("div", "", copy));
  figure.append(narrow);
  const frame = /** @type {SVGSVGElement} */ (copy.querySelector("svg")).viewBox.baseVal;
  const [right, bottom] = [frame.x + frame.width, frame.y + frame.height];
  for (const text of wordsOutside(copy)) {
    narrow.append(lineOf(text));
    text.remove();
  }
  const box = /** @type {SVGGElement} */ (copy.querySelector(":scope > g")).getBBox();
  const left = Math.max(box.x, frame.x) - MARGIN;
  const width = Math.min(box.x + box.width, right) + MARGIN - left;
  copy.setAttribute("viewBox", `${left} 0 ${width} ${bottom}`);
  copy.setAttribute("width", String(width));
  offerToEnlarge(narrow, width);
  figure.classList.add("book-fitted");
}

/**
 * Put a live diagram's host in the place of a fitted one. On a phone, live.css crops it likewise.
 * @param {HTMLElement} figure
 * @param {HTMLElement} host
 * @param {number[][][]} limits For each ringed point, the range of x and that of y.
 */
export function followDiagram(figure, host, limits) {
  const [whole, crop] = [":scope > svg", ".book-narrow svg"].map((part) => /** @type {SVGSVGElement} */ (figure.querySelector(part)).viewBox.baseVal);
  const left = Math.min(crop.x, ...limits.map(([[low]]) => low - REACH));
  const width = Math.max(crop.x + crop.width, ...limits.map(([[, high]]) => high + REACH)) - left;
  const sizes = { left, width, height: crop.height, "whole-width": whole.width, "whole-height": whole.height };
  const lines = element("div", "book-lines");
  const box = element("div", "book-followed", element("div", "book-scroller", element("div", "book-window", host)), lines);
  for (const [name, size] of Object.entries(sizes)) box.style.setProperty(`--${name}`, String(size));
  offerToEnlarge(box, width);
  figure.replaceChildren(box);
  const copyWords = () => {
    const drawing = host.querySelector(".sl-page");
    const words = drawing ? wordsOutside(drawing) : [];
    words.forEach((text) => text.classList.add("book-outside"));
    lines.replaceChildren(...words.map(lineOf));
  };
  new MutationObserver(copyWords).observe(host, { childList: true, subtree: true });
}

/**
 * Write a line of SVG as HTML, which can wrap. Its scripts are spans that step up or down.
 * @param {SVGTextElement} text
 */
function lineOf(text) {
  let drop = 0;
  const parts = [...text.childNodes].map((node) => {
    const span = node instanceof Element ? node : null;
    drop += Number(span?.getAttribute("dy") ?? 0);
    const part = element(drop > 0.5 ? "sub" : drop < -0.5 ? "sup" : "span", "", node.textContent ?? "");
    part.style.fontStyle = span?.getAttribute("font-style") ?? "";
    return part;
  });
  return element("p", "", ...parts);
}
