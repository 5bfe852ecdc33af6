"""Builds a paper model from its sheets, as a person would, and compares it with the model.

    refold.py FOLDER MODEL.obj

The model must be closed, without flat edges, and the sheets must have their fold angles. Each piece is folded
along its lines, the edges with equal numbers are glued, and the whole is left to settle until no face is
strained. Prints one JSON object with the largest distance of a vertex from the model's, in millimetres.
"""
import collections
import json
import math
import pathlib
import re
import sys
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from shapely import geometry, ops  # type: ignore

from read_sheets import Point, Sheet, Text, read_sheets

Array = Any


@dataclass
class Face:
    flat: list[Point]  # Counter-clockwise.
    piece: str = ""
    folds: dict[int, tuple["Face", int, float]] = field(default_factory=dict)  # By side: beyond it, and the angle.
    numbers: dict[int, str] = field(default_factory=dict)
    folded: Array = None
    vertices: list[int] = field(default_factory=list)


def corners_of(region: Any) -> list[Point]:
    ring = list(geometry.polygon.orient(region).exterior.coords)[:-1]
    return [point for before, point, after in zip(ring[-1:] + ring[:-1], ring, ring[1:] + ring[:1])
            if geometry.LineString([before, after]).distance(geometry.Point(point)) > 0.01]


def label_of(side: list[Point], texts: list[Text]) -> str:
    """The nearest that runs along it."""
    line = geometry.LineString(side)
    (x, y), (u, v) = side
    along = [text for text in texts if abs(text.axis[0] * (v - y) - text.axis[1] * (u - x)) < 1e-3 * line.length]
    return min(along, key=lambda text: float(line.distance(text.box.centroid))).words


def faces_on(sheet: Sheet) -> list[Face]:
    known: list[Point] = []

    def snapped(point: Point) -> Point:
        known.append(point)
        return next(other for other in known if math.dist(point, other) < 0.005)

    lines = [[snapped(point) for point in line] for role in ("cut", "mountain", "valley") for line in sheet.lines[role]]
    regions = ops.polygonize([pair for line in lines for pair in zip(line, line[1:])])
    faces = [Face(corners_of(region)) for region in regions
             if not any(tab.contains(region.centroid) for tab in sheet.tabs)]
    valleys = {frozenset(map(snapped, line)) for line in sheet.lines["valley"]}
    sides = {(face.flat[k], face.flat[(k + 1) % 3]): (face, k) for face in faces for k in range(3)}
    angles = [text for text in sheet.texts if text.words.endswith("\N{DEGREE SIGN}")]
    numbers = [text for text in sheet.texts if re.match(r"\d+[A-Z.]*$", text.words)]
    for (a, b), (face, k) in sides.items():
        assert len(face.flat) == 3, face.flat
        piece = next(piece for piece in sheet.pieces if piece.contains(geometry.Polygon(face.flat).centroid))
        face.piece = next(text.words[0] for text in sheet.texts if text.words[0].isalpha() and piece.contains(text.box))
        if (b, a) in sides:
            angle = math.radians(float(label_of([a, b], angles)[:-1]))
            face.folds[k] = (*sides[b, a], -angle if frozenset((a, b)) in valleys else angle)
        else:
            face.numbers[k] = label_of([a, b], numbers)
    return faces


def fold(face: Face) -> None:
    """Goes on from a face that is in place. The printed side is the outside."""
    for k, (other, j, angle) in face.folds.items():
        if other.folded is not None:
            continue
        a, b, c = (face.folded[(k + i) % 3] for i in range(3))
        along = (a - b) / np.linalg.norm(a - b)
        normal = np.cross(b - a, c - a) / np.linalg.norm(np.cross(b - a, c - a))
        away = math.cos(angle) * np.cross(normal, along) - math.sin(angle) * normal
        p, q, r = (complex(*other.flat[(j + i) % 3]) for i in range(3))
        apex = (r - p) / (q - p) * abs(q - p)
        other.folded = np.roll([b, a, b + apex.real * along + apex.imag * away], j, axis=0)
        fold(other)


def glue(faces: list[Face]) -> int:
    """Gives each corner its vertex, and returns how many there are."""
    root: dict[tuple[int, int], tuple[int, int]] = {}

    def find(corner: tuple[int, int]) -> tuple[int, int]:
        return find(root[corner]) if corner in root else corner

    joints = [((face, k), (other, j)) for face in faces for k, (other, j, _) in face.folds.items()]
    numbered = collections.defaultdict(list)
    for face in faces:
        for k, words in face.numbers.items():
            numbered[words.rstrip(".ABCDEFGHJKLMNPQRSTUVWXYZ")].append((face, k))
    for one, two in numbered.values():
        for (face, k), (other, _) in ((one, two), (two, one)):
            assert face.numbers[k].strip("0123456789.") == (other.piece if other.piece != face.piece else "")
        joints.append((one, two))
    for (face, k), (other, j) in joints:
        for own, partner in ((k, (j + 1) % 3), ((k + 1) % 3, j)):
            if find((id(face), own)) != find((id(other), partner)):
                root[find((id(face), own))] = find((id(other), partner))
    vertices: dict[tuple[int, int], int] = {}
    for face in faces:
        face.vertices = [vertices.setdefault(find((id(face), k)), len(vertices)) for k in range(3)]
    return len(vertices)


def moved_onto(points: Array, source: Array, target: Array) -> Array:
    """By the turn and shift, with no mirroring, that bring `source` closest to `target`."""
    left, _, right = np.linalg.svd((source - source.mean(0)).T @ (target - target.mean(0)))
    turn = left @ np.diag([1, 1, np.linalg.det(left @ right)]) @ right
    return (points - source.mean(0)) @ turn + target.mean(0)


def assemble(faces: list[Face], count: int) -> Array:
    points = np.full((count, 3), np.nan)
    rest = {face.piece for face in faces}
    while rest:
        placed = ~np.isnan(points[:, 0])
        name = max(sorted(rest), key=lambda own: sum(int(placed[f.vertices].sum()) for f in faces if f.piece == own))
        rest.remove(name)
        own = [face for face in faces if face.piece == name]
        own[0].folded = np.array([[x, y, 0] for x, y in own[0].flat])
        fold(own[0])
        vertices, corners = np.concatenate([f.vertices for f in own]), np.concatenate([f.folded for f in own])
        if placed.any():
            corners = moved_onto(corners, corners[placed[vertices]], points[vertices[placed[vertices]]])
        points[vertices] = corners
    return points


def settle(points: Array, faces: list[Face]) -> Array:
    edges = [(f.vertices[k], f.vertices[k - 1], math.dist(f.flat[k], f.flat[k - 1])) for f in faces for k in range(3)]
    for _ in range(20):
        slopes, errors = np.zeros((len(edges), *points.shape)), np.zeros(len(edges))
        for row, (a, b, length) in enumerate(edges):
            slopes[row, a] = (points[a] - points[b]) / np.linalg.norm(points[a] - points[b])
            slopes[row, b] = -slopes[row, a]
            errors[row] = length - np.linalg.norm(points[a] - points[b])
        points = points + np.linalg.lstsq(slopes.reshape(len(edges), -1), errors, rcond=1e-6)[0].reshape(-1, 3)
    return points


def distance(points: Array, face: Face, obj: pathlib.Path) -> float:
    """The least, over all ways to lay `face` on a face of the model."""
    rows = [line.split() for line in obj.read_text().splitlines()]
    model = np.array([row[1:4] for row in rows if row[:1] == ["v"]], float)
    triangles = [[int(word.split("/")[0]) - 1 for word in row[1:]] for row in rows if row[:1] == ["f"]]
    best = math.inf
    for corners in (np.roll(triangle, k) for triangle in triangles for k in range(3)):
        gaps = np.linalg.norm(moved_onto(points, points[face.vertices], model[corners])[:, None] - model, axis=2)
        best = min(best, max(gaps.min(0).max(), gaps.min(1).max()))
    return float(best)


def main() -> None:
    faces = [face for sheet in read_sheets(pathlib.Path(sys.argv[1])) for face in faces_on(sheet)]
    count = glue(faces)
    folded = assemble(faces, count)
    model = pathlib.Path(sys.argv[2])
    print(json.dumps({"faces": len(faces), "vertices": count, "pieces": len({face.piece for face in faces}),
                      "folded_mm": distance(folded, faces[0], model),
                      "glued_mm": distance(settle(folded, faces), faces[0], model)}))


if __name__ == "__main__":
    main()
