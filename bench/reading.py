#!/usr/bin/env python3
"""Times whole runs that read and mend a torus, in several formats and states of repair.

Times are medians, and memory is the peak resident size. It needs GNU time.
"""

import argparse
import random
import tempfile
from pathlib import Path

import meshes
from flatten import compare

GRAPH = '<graph version="1"><read.mesh id="mesh" path="${input}"/><prepare.mend in="mesh"/></graph>'


def spoil(points: list[meshes.Point], faces: list[meshes.Face],
          noise: float) -> tuple[list[meshes.Point], list[meshes.Face]]:
    """Loose faces, of which half are turned over and one in a hundred is doubled."""
    draw = random.Random(1)
    faces = faces + faces[::100]
    loose: list[meshes.Point] = [tuple(x + noise * draw.random() for x in points[v]) for face in faces for v in face]
    return loose, [(i, i + 1, i + 2) if draw.random() < 0.5 else (i, i + 2, i + 1) for i in range(0, len(loose), 3)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--faces", type=int, nargs="+", default=[100_000, 1_000_000])
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--seamline", default=Path(__file__).resolve().parent.parent / "build/bin/seamline")
    args = parser.parse_args()

    for count in args.faces:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            (folder / "graph.xml").write_text(GRAPH)
            points, faces = meshes.torus(count)
            meshes.write(folder / "sound.obj", points, faces)
            meshes.write_ply(folder / "binary.ply", points, faces)
            meshes.write_stl(folder / "binary.stl", points, faces)
            meshes.write(folder / "spoilt.obj", *spoil(points, faces, 0))
            meshes.write(folder / "gaps.obj", *spoil(points, faces, 1e-4))
            files = ["sound.obj", "binary.ply", "binary.stl", "spoilt.obj", "gaps.obj"]
            start = [str(args.seamline), "run", str(folder / "graph.xml"), "-o", str(folder / "out"), "--quiet"]
            costs = compare([[*start, str(folder / file)] for file in files], args.runs, folder / "out")
            for file, cost in zip(files, costs):
                print(f"{len(faces):9} faces  {file:12}{cost.seconds:8.3f} s{cost.megabytes:8.0f} MB")


if __name__ == "__main__":
    main()
