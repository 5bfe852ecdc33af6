"""Meshes for the benchmarks, as OBJ files."""

import math
import struct
from pathlib import Path

Point = tuple[float, ...]
Face = tuple[int, int, int]


def read(path: Path) -> tuple[list[Point], list[Face]]:
    """The vertices and the triangles of a tidy OBJ file, with indices from 0."""
    points: list[Point] = []
    faces: list[Face] = []
    for line in path.read_text().splitlines():
        words = line.split()
        if words[:1] == ["v"]:
            points.append(tuple(float(word) for word in words[1:4]))
        elif words[:1] == ["f"]:
            ring = [int(word.split("/")[0]) - 1 for word in words[1:]]
            faces += [(ring[0], ring[k], ring[k + 1]) for k in range(1, len(ring) - 1)]
    return points, faces


def write(path: Path, points: list[Point], faces: list[Face]) -> None:
    with path.open("w") as file:
        file.writelines(f"v {x:.9g} {y:.9g} {z:.9g}\n" for x, y, z in points)
        file.writelines(f"f {a + 1} {b + 1} {c + 1}\n" for a, b, c in faces)


def write_stl(path: Path, points: list[Point], faces: list[Face]) -> None:
    with path.open("wb") as file:
        file.write(struct.pack("<80xI", len(faces)))
        file.writelines(struct.pack("<12x9f2x", *points[a], *points[b], *points[c]) for a, b, c in faces)


def write_ply(path: Path, points: list[Point], faces: list[Face]) -> None:
    with path.open("wb") as file:
        file.write(f"ply\nformat binary_little_endian 1.0\nelement vertex {len(points)}\n"
                   f"property float x\nproperty float y\nproperty float z\nelement face {len(faces)}\n"
                   "property list uchar int vertex_indices\nend_header\n".encode())
        file.writelines(struct.pack("<3f", *point) for point in points)
        file.writelines(struct.pack("<B3i", 3, *face) for face in faces)


def torus(face_count: int) -> tuple[list[Point], list[Face]]:
    """With about that many faces."""
    across = round(math.sqrt(face_count / 5))
    around = round(face_count / 2 / across)
    points: list[Point] = []
    faces: list[Face] = []
    for i in range(around):
        for j in range(across):
            u, v = math.tau * i / around, math.tau * j / across
            radius = 50 + 20 * math.cos(v)
            points.append((radius * math.cos(u), radius * math.sin(u), 20 * math.sin(v)))
            a, b, c, d = ((i + di) % around * across + (j + dj) % across for di, dj in ((0, 0), (1, 0), (1, 1), (0, 1)))
            faces += [(a, b, c), (a, c, d)]
    return points, faces


def subdivide(points: list[Point], faces: list[Face]) -> tuple[list[Point], list[Face]]:
    """Splits each triangle in four at the middles of its edges."""
    points = list(points)
    middles: dict[tuple[int, int], int] = {}

    def middle(a: int, b: int) -> int:
        edge = (min(a, b), max(a, b))
        if edge not in middles:
            middles[edge] = len(points)
            points.append(tuple((p + q) / 2 for p, q in zip(points[a], points[b])))
        return middles[edge]

    finer: list[Face] = []
    for a, b, c in faces:
        ab, bc, ca = middle(a, b), middle(b, c), middle(c, a)
        finer += [(a, ab, ca), (ab, b, bc), (ca, bc, c), (ab, bc, ca)]
    return points, finer


def cube() -> tuple[list[Point], list[Face]]:
    points: list[Point] = [(50.0 * (i & 1), 25.0 * (i & 2), 12.5 * (i & 4)) for i in range(8)]
    quads = [(0, 2, 3, 1), (4, 5, 7, 6), (0, 1, 5, 4), (2, 6, 7, 3), (0, 4, 6, 2), (1, 3, 7, 5)]
    return points, [face for a, b, c, d in quads for face in ((a, b, c), (a, c, d))]
