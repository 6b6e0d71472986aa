"""A small drawing of an outline and points, by which a person sees that a file was read rightly."""

from collections.abc import Sequence
from dataclasses import dataclass

from netlift.maps.frame import Frame, Spot, too_far_to_draw
from netlift.records.outline import Basin, Position

WIDTH, HEIGHT, MARGIN = 480, 360, 28


@dataclass(frozen=True)
class Sketch:
    """In SVG's coordinates, whose y runs down."""

    water: str  # a path
    points: list[tuple[str, Spot]]
    left_off: list[str]  # the names of points too far from the lake to draw
    width: int = WIDTH
    height: int = HEIGHT


def sketch_of(basins: Sequence[Basin], points: Sequence[tuple[str, Position]]) -> Sketch | None:
    rings = [ring for basin in basins for ring in basin]
    on_shore = [position for ring in rings for position in ring]
    far = too_far_to_draw([position for _, position in points], on_shore)
    near = [(name, position) for name, position in points if position not in far]
    positions = on_shore + [position for _, position in near]
    if not positions:
        return None
    frame = Frame.fitting(positions, WIDTH, HEIGHT, MARGIN)

    def spot(position: Position) -> Spot:
        x, y = frame.spot(position)
        return Spot(round(x, 1), round(HEIGHT - y, 1))

    paths = ["M" + " ".join(f"{x},{y}" for x, y in map(spot, ring)) + "Z" for ring in rings]
    left_off = [name for name, position in points if position in far]
    return Sketch("".join(paths), [(name, spot(position)) for name, position in near], left_off)
