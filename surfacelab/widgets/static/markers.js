// Keep the dots of a figure legible: whole where they lie on a surface, and small where they crowd.

/** @typedef {Record<string, any>} Part A piece of a Plotly figure. */

const VIEW_HEIGHT = 2 * Math.tan(Math.PI / 8); // of Plotly's field of view, at a distance of 1
const CLEARANCE = 5; // radii, which clears a surface that is seen at 11° or more
const LEAST_RADIUS = 2.5; // px, as a surface is drawn through the nodes of a grid, and misses a site a little
const MOST_COVER = 0.06; // the share of a map that its dots may hide
const CROWD = 100; // dots
const SCENE_SIZE = 0.3; // of that on a map: it is a radius, and a surface fills a third of its frame
const SMALLEST_DOT = 1; // px

/**
 * Draw each dot and line of a scene a little nearer to the eye, along the line of sight.
 *
 * A dot is a flat disc that faces the eye, so a surface through its centre hides half of it. Along
 * the line of sight it can move clear of that surface, and still be seen at its true place.
 * @param {Part} scene Plotly's.
 * @param {number} height Of the picture, in pixels.
 */
export function raiseDots(scene, height) {
  const perPixel = (CLEARANCE * VIEW_HEIGHT) / height;
  for (const { scatterPlot, linePlot, data } of Object.values(scene?.traces ?? {})) {
    const radius = Math.max(Number(data.marker?.size) || 0, LEAST_RADIUS); // in a scene, size is about that
    if (scatterPlot) bringNearer(scatterPlot, perPixel * radius);
    if (linePlot) bringNearer(linePlot, perPixel);
  }
}

/**
 * @param {Part} object One of those that Plotly draws in WebGL.
 * @param {number} share Of its distance from the eye.
 */
function bringNearer(object, share) {
  if (object.nearerBy === share) return;
  Object.assign(object, { nearerBy: share, dirty: true }); // so the next frame draws it again
  /** @type {(entry: number, index: number) => number} The fourth row of a view is not a length. */
  const scaled = (entry, index) => (index % 4 === 3 ? entry : entry * (1 - share));
  for (const name of ["draw", "drawTransparent"]) {
    const plain = Object.getPrototypeOf(object)[name];
    object[name] = (/** @type {Part} */ camera) => plain.call(object, { ...camera, view: Array.from(camera.view, scaled) });
  }
}

/**
 * Shrink the dots on a map or a surface, in place, if they would hide it.
 * @param {Part[]} data
 * @param {number} area Within the figure's axes, in square pixels.
 */
export function shrinkCrowds(data, area) {
  if (!data.some((trace) => ["heatmap", "surface"].includes(trace.type))) return;
  for (const { type, x, marker } of data) {
    if (typeof marker?.size !== "number" || !(x?.length > CROWD)) continue;
    const width = Math.sqrt((MOST_COVER * area) / x.length);
    const size = Math.max(SMALLEST_DOT, type === "scatter3d" ? SCENE_SIZE * width : width);
    if (size >= marker.size) continue;
    if (marker.line?.width) marker.line.width *= size / marker.size;
    marker.size = size;
  }
}
