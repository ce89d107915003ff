"""Light and colour the triangles of a surface or a mesh."""

import numpy as np

from surfacelab.arrays import Array
from surfacelab.figures.still.axes import Axis
from surfacelab.figures.still.box import Box, unit
from surfacelab.figures.still.colors import SHADES, Scale, rgba, shade_of
from surfacelab.figures.still.raster import Canvas, slopes
from surfacelab.figures.still.reading import columns, get, gridded
from surfacelab.figures.theme import Trace

_MOST_NODES = 200  # along a side; finer cells are smaller than pixels
_LAMP = unit(np.array([-0.45, 0.6, 0.66]))  # over the reader's left shoulder


def nodes_of(trace: Trace) -> Array:
    """Return the x, y and z of any trace in a scene, as one array."""
    if trace["type"] != "surface":
        return columns(trace, "xyz")
    x, y, z = gridded(trace)
    if not z.size:
        return np.empty((3, 0, 0))
    return np.array(np.broadcast_arrays(x, y[:, None] if y.ndim == 1 else y, z))


def _faces(trace: Trace, nodes: Array) -> Array:
    if trace["type"] == "mesh3d":
        return columns(trace, "ijk").T.astype(int)
    kept = [np.linspace(0, n - 1, min(n, _MOST_NODES)).round().astype(int) for n in nodes.shape[1:]]
    index = kept[0][:, None] * nodes.shape[2] + kept[1]
    a, b, c, d = index[:-1, :-1], index[:-1, 1:], index[1:, 1:], index[1:, :-1]
    # Each cell is cut along the diagonal that spares a triangle if one corner is missing.
    missing = np.isnan(nodes).any(axis=0).ravel()
    flip = (missing[a] | missing[c])[..., None]
    faces = np.where(flip, np.dstack([a, b, d, b, c, d]), np.dstack([a, b, c, a, c, d]))
    return faces.reshape(-1, 3)


def _light(trace: Trace, points: Array, faces: Array, box: Box) -> tuple[Array, Array]:
    """Return the brightness and the white highlight at each corner (Blinn, 1977)."""
    a, b, c = points[faces.T]
    normals = np.cross(b - a, c - a)
    facing = np.sign(np.einsum("ij,ij->i", normals, box.distance * box.view[2] - a))[:, None]
    at = np.arange(len(faces)).repeat(3).reshape(-1, 3)
    if not trace.get("flatshading"):
        at = faces
        sums = [np.bincount(faces.ravel(), n.repeat(3), len(points)) for n in normals.T]
        normals = np.column_stack(sums)
    directions = np.array([_LAMP, unit(_LAMP + np.array([0, 0, 1]))]) @ box.view
    lit, mirrored = np.einsum("ij,kj->ik", directions, unit(normals)).take(at, axis=1) * facing
    ambient, diffuse = get(trace, "lighting.ambient", 0.8), get(trace, "lighting.diffuse", 0.8)
    # A face turned well towards the lamp has just the colour that the colour bar shows.
    brightness = (ambient + diffuse * lit.clip(0)) / max(ambient + 0.85 * diffuse, 1)
    tightness = 2 / max(get(trace, "lighting.roughness", 0.5), 0.1) ** 2
    shine = 0.5 * get(trace, "lighting.specular", 0.05) * mirrored.clip(1e-3) ** tightness
    return brightness.clip(0, 1.04), 255 * shine


def _levels(trace: Trace, heights: Array, axis: Axis) -> tuple[Array, float]:
    """Measure heights in contour intervals from the first contour, and number the last."""
    style = trace["contours"]["z"]
    if style.get("size") and "start" in style and "end" in style:
        first, last, step = style["start"], style["end"], style["size"]
    else:
        ticks = [axis.start + at * (axis.end - axis.start) for at, _ in axis.ticks(8)]
        first, last = min(ticks, default=0), max(ticks, default=0)
        step = (last - first) / max(len(ticks) - 1, 1) or 1
    return (heights - first) / step, (last - first) // step


def paint(trace: Trace, box: Box, canvas: Canvas) -> None:
    """Paint a surface or a mesh, cut off at the walls of the box."""
    nodes = nodes_of(trace)
    if not nodes.size:
        return
    faces, nodes = _faces(trace, nodes), nodes.reshape(3, -1)
    # Wild heights are reined in, lest they pass behind the eye.
    points = box.place(nodes).clip(-2 * box.half, 2 * box.half)
    faces = faces[np.isfinite(points).all(axis=1)[faces].all(axis=1)]
    if not len(faces):
        return
    seen = box.project(points)
    corners, nearness = seen[:, :2][faces], 1 / seen[:, 2]
    scale, opacity = Scale.of(trace), trace.get("opacity", 1)
    if scale is None:
        *color, alpha = rgba(trace["color"])
        table, shares, opacity = np.tile(color, (SHADES, 1)), 0 * nearness, opacity * alpha
    else:
        table, shares = scale.table, np.resize(scale.share(scale.values), len(points))
    table = np.ascontiguousarray(table.T, np.float32)

    # In perspective, a quantity is linear across the image only once multiplied by the nearness.
    fields = {"near": nearness[faces], "share": (shares.clip(-99, 99) * nearness)[faces]}
    fields["bright"], fields["shine"] = _light(trace, points, faces, box)
    reaches = zip("xyz", (points / box.half).T, strict=True)
    walls = {a: (r * nearness)[faces] for a, r in reaches if (np.abs(r) > 1.001).any()}
    fields |= walls
    if contoured := get(trace, "contours.z.show"):
        levels, last = _levels(trace, nodes[2], box.axes[2])
        *ink, strength = rgba(get(trace, "contours.z.color", "#444"))
        fields["level"] = (levels * nearness)[faces]
        fields["steep"] = np.hypot(*slopes(corners, levels[faces]))[:, None].repeat(3, axis=1)

    for samples, values in canvas.samples(corners, np.array(list(fields.values()))):
        at = dict(zip(fields, values, strict=True))
        if walls:
            inside = np.all([np.abs(at[a]) <= 1.001 * at["near"] for a in walls], axis=0)
            samples, at = samples[inside], {name: value[inside] for name, value in at.items()}
        colors = table.take(shade_of(at["share"] / at["near"]), axis=1)
        colors *= at["bright"]
        colors += at["shine"]
        if contoured:
            level = at["level"] / at["near"]
            # The distance to a contour, in pixels, is the height above it over the slope.
            away = np.abs(level - np.rint(level).clip(0, float(last))) / at["steep"]
            on = np.flatnonzero((away < 0.65) & (at["steep"] > 1e-4))
            cover = strength * np.minimum(1.3 - 2 * away[on], 1)
            colors[:, on] += (np.array(ink)[:, None] - colors[:, on]) * cover
        canvas.paint(samples, at["near"], colors.clip(0, 255).astype(np.uint8), opacity)
