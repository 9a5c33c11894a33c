"""Faces as a shaded image inside a picture. Its size depends on its pixels, however many faces there are."""

import base64
import re
import struct
import zlib
from dataclasses import dataclass
from functools import cache, cached_property
from importlib.resources import files

import numpy as np

from gemini_rsa.model.arrays import Bools, Floats, Ints, unit
from gemini_rsa.model.structure import NONE
from gemini_rsa.report.geometry import CORNERS, Faces
from gemini_rsa.report.html.raster import PIXELS, Raster, planes, rasterise
from gemini_rsa.report.html.view import View

_LIGHT = unit(np.array([-0.35, -0.65, 0.68]))  # from above the eye, and to its left
_SHADES = np.linspace(0.74, 1.0, 12)  # never so dark that a colour passes for the next in its ramp
_INKS = (1.0, 0.82, 0.5)  # on a face, on a line of the mesh, and on an outline
_PAPER = ((255, 255, 255), (244, 246, 249), (208, 216, 224))  # bare, and a ghost's face and outline
_FOLD = np.cos(np.radians(35))  # faces that meet at a sharper angle have an outline between them
_STEP = 2.0  # and so have those of which one stands this far before the other
_MESHED = 0.22  # a mesh that takes a greater share of the pixels would only darken the picture
_SKIN = 0.05  # a surface that lies on a solid is so far in front of it
_NEIGHBOURS = ((np.s_[:, :-1], np.s_[:, 1:]), (np.s_[:-1, :], np.s_[1:, :]))  # to the right, and below


@cache
def ramp(name: str) -> Ints:
    """(colours, 3): red, green and blue of the style sheet's --name1, --name2 and so on."""
    style = (files(__package__) / "templates" / "report.css").read_text("utf-8")
    return np.array([list(bytes.fromhex(own)) for own in re.findall(rf"--{name}\d: #(\w+)", style)])


@dataclass(frozen=True, eq=False)
class Sight:
    """Faces as a view sees them."""

    raster: Raster
    face: Ints  # of each triangle
    nodes: Ints  # (triangles, 3)
    corners: Floats  # (triangles, 3, 3), in the picture
    normal: Floats  # (faces, 3), toward the eye

    @cached_property
    def covered(self) -> Bools:
        """The pixels that show a face."""
        return self.raster.triangle != NONE

    def of_faces(self, values: Ints) -> Ints:
        """At each covered pixel, the value of its face."""
        return values[self.face[self.raster.triangle[self.covered]]]

    def of_nodes(self, values: Floats) -> Floats:
        """At each covered pixel, the nodes' values interpolated."""
        y, x = (np.array(np.nonzero(self.covered)) + 0.5) / PIXELS
        per_x, per_y, at_origin = planes(self.corners, values[self.nodes])[
            self.raster.triangle[self.covered]
        ].T
        return per_x * x + per_y * y + at_origin

    @cached_property
    def lines(self) -> tuple[Bools, Bools]:
        """The pixels on the lines of the mesh, and those on outlines: free edges, folds and steps in depth."""
        triangle, depth = self.raster.triangle, self.raster.depth
        mesh, outline = np.zeros((2, *triangle.shape), bool)
        for slope, (here, there) in zip(self.raster.slopes.T, _NEIGHBOURS, strict=True):
            parts = self.covered[here] != self.covered[there]
            meet = np.nonzero((triangle[here] != triangle[there]) & self.covered[here] & self.covered[there])
            one, other = triangle[here][meet], triangle[there][meet]
            rise = depth[there][meet] - depth[here][meet]
            is_step = np.minimum(np.abs(rise - slope[one]), np.abs(rise - slope[other])) > _STEP
            cosine = (self.normal[self.face[one]] * self.normal[self.face[other]]).sum(axis=1)
            mesh[meet] |= self.face[one] != self.face[other]
            parts[meet] = is_step | (np.abs(cosine) < _FOLD)
            outline[here] |= parts
            outline[there] |= parts
        return mesh & (mesh.sum() <= _MESHED * self.covered.sum()), outline


def sight_of(faces: Faces, xyz: Floats, view: View) -> Sight | None:
    """With the nodes at `xyz`. None if there are no faces."""
    if not len(faces.ring):
        return None
    points, (face, nodes) = view.with_depth(xyz), faces.triangles()
    corners = points[nodes]
    corners[faces.of_solid[face], :, 2] -= _SKIN
    i, j, k, m = points[faces.ring[:, CORNERS].T]
    normal = unit(np.cross(k - i, m - j))
    normal[normal[:, 2] < 0] *= -1
    return Sight(rasterise(corners, view.width, view.height), face, nodes, corners, normal)


def image(sight: Sight | None, colours: Ints, colour: Ints, ghost: Sight | None = None) -> str:
    """An SVG element. `colour` is a row of `colours` for each covered pixel. A ghost is pale, and behind all else."""
    if not (either := sight or ghost):
        return ""
    pixels = np.zeros(either.covered.shape, np.int64)
    if ghost:
        pixels = np.where(ghost.lines[1], 2, ghost.covered)
    palette = colours[:, None, None] * np.outer(_SHADES, _INKS)[..., None]
    if sight:
        mesh, outline = sight.lines
        lit = np.clip(sight.normal @ _LIGHT, 0, 1)
        shade = sight.of_faces(np.rint(lit * (len(_SHADES) - 1)).astype(np.int64))
        ink = np.where(outline, 2, mesh)[sight.covered]
        pixels[sight.covered] = len(_PAPER) + np.ravel_multi_index((colour, shade, ink), palette.shape[:3])
        # Half of the model's own outline falls beside it, and is drawn as on the first colour.
        pixels[outline & ~sight.covered] = len(_PAPER) + len(_INKS) - 1
    data = base64.b64encode(_png(pixels, np.vstack([_PAPER, palette.reshape(-1, 3)]))).decode()
    height, width = np.array(pixels.shape) / PIXELS
    return f'<image width="{width:g}" height="{height:g}" href="data:image/png;base64,{data}"/>'


def _png(pixels: Ints, palette: Floats) -> bytes:
    """An indexed image of 8 bits a pixel. Each row starts with 2, and holds its difference from the row above."""
    rows = np.pad(np.diff(pixels, axis=0, prepend=0), ((0, 0), (1, 0)), constant_values=2).astype(np.uint8)
    chunks = {
        b"IHDR": struct.pack(">2I5B", *pixels.shape[::-1], 8, 3, 0, 0, 0),
        b"PLTE": palette.round().astype(np.uint8).tobytes(),
        b"IDAT": zlib.compress(rows.tobytes()),
        b"IEND": b"",
    }
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(data)) + name + data + struct.pack(">I", zlib.crc32(name + data))
        for name, data in chunks.items()
    )
