"""Drawing a lake's water and shore."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from kivy.graphics import Color, Line, Mesh, PopMatrix, PushMatrix, Scale, Translate
from kivy.graphics.tesselator import Tesselator
from kivy.metrics import dp
from numpy.typing import NDArray

from netlift.maps.frame import Frame
from netlift.records.outline import Basin
from netlift_app.lake_view import corners_of
from netlift_app.ui import theme

SIDE = 1000  # a shape is kept stretched to a square of this side, so that one serves every size of map
MOST_CORNERS = 60_000  # of triangles in one mesh, as OpenGL ES numbers them in 16 bits


class _Shape(NamedTuple):
    rings: list[NDArray[np.float64]]  # each has a row of x and y for each point
    water: list[NDArray[np.float32]]  # the triangles of each mesh, as Kivy's x, y, u and v for each corner


@lru_cache(maxsize=2)
def _shape_of(basins: tuple[Basin, ...]) -> _Shape:
    """Worked out once for an outline, which can have thousands of points."""
    square = Frame.fitting(corners_of(basins), SIDE, SIDE)
    low, high = (np.array(square.spot(corner)) for corner in corners_of(basins))
    size = np.maximum(high - low, 1e-6)
    rings = [np.array([square.spot(position) for position in ring]) for basin in basins for ring in basin]
    rings = [(ring - low) / size * SIDE for ring in rings]
    tesselator = Tesselator()  # its usual rule leaves a ring inside another, which is an island, empty
    for ring in rings:
        tesselator.add_contour(ring.ravel().tolist())
    # Asked for polygons of any size, as it is by default, it sets aside room for 65,535 corners in each.
    triangles = tesselator.meshes if tesselator.tesselate(polysize=3) else []
    corners = np.array([vertices for vertices, _ in triangles], dtype=np.float32).reshape(-1, 4)
    meshes = [corners[first : first + MOST_CORNERS].ravel() for first in range(0, len(corners), MOST_CORNERS)]
    return _Shape(rings, meshes)


def draw_lake(basins: tuple[Basin, ...], frame: Frame) -> None:
    """On the canvas that is open, whose origin must be the frame's bottom left corner."""
    shape = _shape_of(basins)
    low, high = (np.array(frame.spot(corner)) for corner in corners_of(basins))
    stretch = (high - low) / SIDE
    Color(*theme.current.palette.band)
    PushMatrix()
    Translate(*low.tolist())
    Scale(*stretch.tolist(), 1)
    for vertices in shape.water:
        Mesh(vertices=vertices, indices=np.arange(len(vertices) // 4, dtype=np.uint16), mode="triangles")
    PopMatrix()
    Color(*theme.current.palette.inks["blue"])
    for ring in shape.rings:
        Line(points=(ring * stretch + low).ravel().tolist(), close=True, width=dp(1.1), joint="none", cap="none")
