"""Meshes for the benchmarks, as OBJ files."""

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
