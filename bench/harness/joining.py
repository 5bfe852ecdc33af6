"""The union of heaps of balls, as they grow in faces and in parts."""

import math
import random

from . import markdown, meshes, refine, shapes
from .inputs import Input
from .meshes import Face, Mesh, Point
from .product import GRAPHS, Product
from .programs import Graph
from .trial import Entry
from .turns import Result, Schedule, take_turns

# The number of balls, and how often each one's cube is split in four.
HEAPS = [(26, 2), (33, 4), (50, 2), (500, 2), (1, 7)]


def heap(count: int, levels: int) -> Mesh:
    """Balls in a jittered grid, so that each crosses a few neighbours however many there are."""
    corners, ball = shapes.cube()
    for _ in range(levels):
        corners, ball = refine.fourfold(corners, ball)
    draw = random.Random(1)
    side = math.ceil(count ** (1 / 3))
    points: list[Point] = []
    faces: list[Face] = []
    for number in range(count):
        centre = [15 * (number // side ** axis % side) + 6 * draw.random() for axis in range(3)]
        first = len(points)
        faces += [(first + a, first + b, first + c) for a, b, c in ball]
        for corner in corners:
            scale = 10 / math.dist(corner, (25, 25, 25))
            points.append(tuple(middle + scale * (x - 25) for middle, x in zip(centre, corner)))
    return points, faces


def run(product: Product, schedule: Schedule) -> tuple[str, list[Result]]:
    graph = Graph("Seamline", str(GRAPHS / "union.xml"))
    entries = []
    for count, levels in HEAPS:
        points, faces = heap(count, levels)
        path = product.new_folder() / "heap.obj"
        meshes.write(path, points, faces)
        entries.append(Entry(graph, Input(str(count), path, len(faces)), None))
    results = take_turns("union", entries, product, schedule)
    rows = [[result.mesh, f"{result.faces:,}", *(markdown.cell(result, key) for key in markdown.COSTS),
             markdown.notes(result)] for result in results]
    return markdown.table(["Balls", "Faces", *markdown.COSTS.values(), "Notes"], rows), results
