// Fit a figure to the room that it has: the camera, the colour bar and the size of the type.

/** @typedef {{x: number, y: number, z: number}} Vector */
/** @typedef {Record<string, any>} Part A piece of a Plotly figure. */
/** @typedef {{width: number, height: number, scale: number}} Room */

const HALF_VIEW = Math.tan(Math.PI / 8); // Plotly's field of view is 45° from top to bottom
const BAR = 84; // px, for a colour bar with its numbers and title
const AXIS_ROOM = { beside: 70, above: 60 }; // px of a flat figure that its labels and title take
const DIGIT = 8; // px, the width of one
const LONG_NUMBER = 10 * DIGIT;
const MOST_TICKS = 5;
const SIZED = new Set(["font", "tickfont", "textfont", "marker", "line", "margin", "colorbar"]);
const SIZES = new Set(["size", "width", "l", "r", "t", "b", "thickness"]);

/** @type {(a: Vector, b: Vector) => number} */
const dot = (a, b) => a.x * b.x + a.y * b.y + a.z * b.z;

/** @type {(data: Part[]) => Part[]} */
const upright = (data) =>
  data
    .map((trace) => (trace.marker?.showscale ? trace.marker : trace))
    .filter((owner) => owner.showscale && owner.colorbar && owner.colorbar.orientation !== "h")
    .map((owner) => owner.colorbar);

/**
 * Multiply the sizes of type, points, lines and margins, in place.
 * @param {Part} part
 * @param {number} scale
 */
export function enlarge(part, scale, owner = "", inScene = false) {
  // In a scene, Plotly applies the size of a tick's label twice.
  const factor = inScene && owner === "tickfont" ? Math.sqrt(scale) : scale;
  for (const [key, inner] of Object.entries(part)) {
    if (typeof inner === "number") {
      if (SIZED.has(owner) && SIZES.has(key)) part[key] = inner * factor;
    } else if (inner && typeof inner === "object" && !ArrayBuffer.isView(inner)) {
      enlarge(inner, scale, key, inScene || key === "scene");
    }
  }
}

/**
 * In a narrow panel, break the title into lines, and lay the colour bar under the picture.
 * @param {Part[]} data
 * @param {Part} layout
 * @param {Room} room
 */
export function suitNarrow(data, layout, { width, height, scale }) {
  const { title, margin } = layout;
  const letters = Math.floor(width / (0.56 * title.font.size));
  if (title.text?.length > letters) {
    const lines = title.text.match(new RegExp(`\\S.{0,${letters}}(?=\\s|$)|\\S+`, "g"));
    Object.assign(title, { text: lines.join("<br>"), y: 1 - title.font.size / height, yanchor: "top" });
    margin.t += 1.3 * title.font.size * (lines.length - 1);
  }
  const [bar, ...others] = upright(data);
  if (!bar || others.length || width > Math.min(0.98 * height, 480 * scale)) return;
  // Plotly misplaces a bar that is tied to the container, so measure from the picture's foot.
  if (!layout.scene) margin.b += 12 * scale; // or the bar touches the axis's title
  const labels = layout.scene ? 0 : margin.b;
  margin.b += (data.some((trace) => trace.showlegend) ? 88 : 62) * scale;
  const y = -labels / (height - margin.t - margin.b);
  Object.assign(bar, { orientation: "h", y, yanchor: "top", ypad: 0, len: 0.9, nticks: 5, tickangle: 0 });
  bar.title = { ...bar.title, side: "bottom" };
  if (layout.yaxis?.scaleanchor) layout.yaxis.constraintoward = "bottom";
}

/**
 * Return a map's width over its height, or 0 for a figure that takes the shape of its frame.
 * @param {Part} layout
 */
function shapeOf({ xaxis, yaxis }) {
  const [x, y] = [xaxis?.range, yaxis?.range];
  if (!yaxis?.scaleanchor || !x || !y) return 0;
  return Math.abs((x[1] - x[0]) / (y[1] - y[0])) / (yaxis.scaleratio ?? 1);
}

/** @type {(data: Part[], scale: number) => number} */
const roomBeside = (data, scale) => (AXIS_ROOM.beside + BAR * upright(data).length) * scale;

/**
 * Return the width for a flat figure. A map takes no more than it fills, so it can be centred.
 * @param {Part[]} data
 * @param {Part} layout
 * @param {Room} room
 */
export function flatWidth(data, layout, { width, height, scale }) {
  const shape = shapeOf(layout);
  if (!shape) return width;
  return Math.min(width, shape * (height - AXIS_ROOM.above * scale) + roomBeside(data, scale));
}

/**
 * Estimate the width and the height within a flat figure's axes, in pixels.
 * @param {Part[]} data
 * @param {Part} layout
 * @param {Room} room
 */
export function mapSize(data, layout, room) {
  const width = flatWidth(data, layout, room) - roomBeside(data, room.scale);
  const shape = shapeOf(layout);
  return { width, height: shape ? width / shape : room.height - AXIS_ROOM.above * room.scale };
}

/**
 * Where a map's numbers are long and run along its axes, write as many as there is room for.
 * @param {Part} layout
 * @param {{width: number, height: number}} size
 * @param {number} scale
 */
export function spaceLongNumbers({ xaxis, yaxis }, { width, height }, scale) {
  /** @type {(length: number) => number} */
  const countFor = (length) => Math.max(2, Math.floor(length / (LONG_NUMBER * scale)));
  if (xaxis?.nticks && xaxis.tickangle === 0) xaxis.nticks = countFor(width);
  if (yaxis?.nticks && yaxis.tickangle === -90) yaxis.nticks = countFor(height);
}

/**
 * Give a scene's axes no more numbers than they have room for.
 * @param {Part} scene
 * @param {Vector} lengths Those of the axes on the screen, in pixels at the usual size of type.
 */
function thinTicks({ xaxis, yaxis, zaxis }, lengths) {
  /** @type {(axis: Part, length: number) => number} */
  const countFor = ({ range = [0, 1] }, length) => {
    const decimals = Math.max(0, 1 - Math.floor(Math.log10(Math.abs(range[1] - range[0]))));
    const letters = Math.max(...range.map((/** @type {number} */ end) => end.toFixed(Math.min(decimals, 8)).length));
    return Math.max(2, Math.min(MOST_TICKS, Math.floor(length / (DIGIT * (letters + 2)))));
  };
  xaxis.nticks = countFor(xaxis, lengths.x);
  yaxis.nticks = countFor(yaxis, 1.5 * lengths.y); // its numbers stand above one another
  if (zaxis.tickvals && lengths.z < 2.5 * DIGIT * (zaxis.tickvals.length + 1)) zaxis.tickvals = zaxis.tickvals.slice(-1);
}

/**
 * Keep the camera's direction, and come as near as shows the whole box with its labels.
 * figures/camera.py does the same for figures that are shown without us.
 * @param {Part[]} data
 * @param {Part} layout
 * @param {Room} room
 */
export function frameScene(data, layout, { width, height, scale }) {
  const { camera, aspectratio: sides, xaxis, yaxis, zaxis } = layout.scene;
  const bars = upright(data);
  const free = width - (bars.length ? BAR * scale : 0);
  if (!camera?.eye) return;
  const { eye, center } = camera;
  if (String(layout.meta?.fitted_eye) !== String([eye.x, eye.y, eye.z])) {
    // The author placed this camera. Only step back in a narrow panel.
    for (const axis of "xyz") eye[axis] *= Math.max(1, (1.3 * height) / free);
    return;
  }

  const length = Math.hypot(eye.x, eye.y, eye.z - center.z);
  const back = { x: eye.x / length, y: eye.y / length, z: (eye.z - center.z) / length };
  const level = Math.hypot(back.x, back.y);
  const right = { x: -back.y / level, y: back.x / level, z: 0 };
  const up = { x: -back.z * right.y, y: back.z * right.x, z: level };

  // The labels' room, in pixels. Long numbers push the titles outwards.
  const digits = Math.max(
    ...[yaxis, zaxis].flatMap(({ range = [] }) => range.map((/** @type {number} */ end) => end.toFixed().length)),
  );
  const hasTicks = xaxis.showticklabels !== false;
  // Plotly keeps labels some 40 px from their axis, whatever the size of the type.
  const beside = hasTicks ? 40 + scale * (14 + 6 * Math.max(0, digits - 2)) : 6;
  const legend = data.some((trace) => trace.showlegend) && !layout.margin?.b ? 22 : 0;
  const slant = hasTicks && xaxis.title?.text?.length > 1 ? 10 : 0; // a word runs along its axis, downhill
  const below = (hasTicks ? 32 : 10) + scale * (14 + legend + slant);
  const half = (height - (layout.margin?.t ?? 0) - (layout.margin?.b ?? 0)) / 2;
  /** @type {(pixels: number) => number} */
  const slope = (pixels) => (Math.max(pixels, 20) / half) * HALF_VIEW;

  const top = zaxis.visible === false ? 0.3 : 0.5; // with no walls drawn, the very corners are empty
  /** @type {(z: number) => Vector[]} The box's corners, from a point on its vertical axis. */
  const cornersFrom = (z) =>
    [0, 1, 2, 3, 4, 5, 6, 7].map((i) => ({
      x: (i & 1 ? 0.5 : -0.5) * sides.x,
      y: (i & 2 ? 0.5 : -0.5) * sides.y,
      z: (i & 4 ? top : -0.5) * sides.z - z,
    }));
  /** @type {(index: number) => number} Above the floor, only the left has labels, and no title. */
  const sideRoom = (index) => (index < 4 ? beside : index & 1 ? 6 * scale : Math.max(6, beside - 18));
  /** @type {(corner: Vector, index: number) => number[]} How far back each edge of the frame wants the eye. */
  const demands = (corner, index) =>
    [
      dot(corner, up) / slope(half - 6 * scale),
      -dot(corner, up) / slope(half - below),
      Math.abs(dot(corner, right)) / slope(free / 2 - sideRoom(index)),
    ].map((distance) => distance + dot(corner, back));

  let best = { z: 0, distance: Infinity };
  for (let z = -0.5; z <= 0.2; z += 0.01) {
    // The height to look at is the one that needs least room above and below.
    const distance = Math.max(...cornersFrom(z).flatMap((corner, index) => demands(corner, index).slice(0, 2)));
    if (distance < best.distance) best = { z, distance };
  }
  const corners = cornersFrom(best.z);
  const distance = Math.max(...corners.flatMap(demands));
  camera.center = { x: 0, y: 0, z: best.z };
  camera.eye = { x: distance * back.x, y: distance * back.y, z: distance * back.z + best.z };
  const unit = half / (HALF_VIEW * distance * scale);
  thinTicks(layout.scene, { x: unit * sides.x, y: unit * sides.y * back.z, z: unit * sides.z * level });

  if (!bars.length) return;
  const reach = Math.max(...corners.map((c) => dot(c, right) / (distance - dot(c, back))));
  const edge = Math.min(free, free / 2 + (reach / HALF_VIEW) * half + beside);
  layout.scene.domain = { x: [0, free / width] };
  for (const bar of bars) Object.assign(bar, { x: edge / width, xanchor: "left", xpad: 0 });
}
