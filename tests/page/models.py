"""OBJ files whose texture coordinates are the layouts that the tests need."""

import math
from dataclasses import dataclass

Point = tuple[float, float]


@dataclass
class Plate:
    """A square of two triangles that faces +z, and is a piece of its own."""
    model: Point  # Its middle.
    flat: Point
    stretch: float = 1
    mirrored: bool = False
    side: float = 20
    depth: float = 0
    statements: str = ""  # Before its faces.


def obj_of(plates: list[Plate], scale: float = 1, offset: float = 0) -> str:
    lines = []
    for index, plate in enumerate(plates):
        for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1)):
            dx, dy = x * plate.side / 2, y * plate.side / 2
            position = (plate.model[0] + dx, plate.model[1] + dy, -plate.depth)
            flat = (plate.flat[0] + plate.stretch * (-dx if plate.mirrored else dx), plate.flat[1] + plate.stretch * dy)
            lines.append("v " + " ".join(repr(scale * value + offset) for value in position))
            lines.append("vt " + " ".join(repr(scale * value + offset) for value in flat))
        lines += [plate.statements, "f " + " ".join(f"{4 * index + k}/{4 * index + k}" for k in (1, 2, 3, 4))]
    return "\n".join(lines) + "\n"


def three_plates() -> list[Plate]:
    """A is stretched, B is compressed and C is true, at a scale of 1. They lie in other places than on the model."""
    return [Plate((0, 0), (60, 0), math.sqrt(1.5)), Plate((30, 0), (60, 40), math.sqrt(0.5)), Plate((0, 30), (0, 0))]


def cube() -> str:
    corners = [f"v {40 * (i & 1)} {20 * (i & 2)} {10 * (i & 4)}" for i in range(8)]
    return "\n".join([*corners, "f 1 3 4 2", "f 5 6 8 7", "f 1 2 6 5", "f 3 7 8 4", "f 1 5 7 3", "f 2 4 8 6", ""])


def two_halves(cells: int) -> str:
    """A square of 2 * cells * cells triangles, cut in two. The left half is A, stretched, and lies on the right."""
    half, row = cells // 2, cells + 1
    grid = [(x, y) for y in range(row) for x in range(row)]
    lines = [f"v {x} {y} 0" for x, y in grid]
    lines += [f"vt {1.2 * x + cells} {1.2 * y}" for x, y in grid] + [f"vt {0.75 * x} {0.75 * y}" for x, y in grid]
    for x, y in grid:
        if x < cells and y < cells:
            corners = [y * row + x + step for step in (1, 2, row + 2, row + 1)]
            lines.append("f " + " ".join(f"{v}/{v if x < half else v + len(grid)}" for v in corners))
    return "\n".join(lines) + "\n"
