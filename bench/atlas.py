#!/usr/bin/env python3
"""Times whole runs of `seamline run atlas --only layout.obj`, beside another program if one is given.

Flags that this script does not know go to the graph, written as --flag=value.
"""

import argparse
import shlex
import tempfile
from pathlib import Path

import meshes
from flatten import compare, show


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter,
                                     allow_abbrev=False)
    parser.add_argument("mesh", metavar="MESH", type=Path)
    parser.add_argument("--subdivide", type=int, default=0, help="how often to split each face in four first")
    parser.add_argument("--peer", metavar="COMMAND", help="the other program, with {input} and {output} for its files")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--seamline", default=Path(__file__).resolve().parent.parent / "build/bin/seamline")
    args, flags = parser.parse_known_args()

    with tempfile.TemporaryDirectory() as folder:
        mesh, output = args.mesh, Path(folder) / "out"
        if args.subdivide > 0:
            points, faces = meshes.read(mesh)
            for _ in range(args.subdivide):
                points, faces = meshes.subdivide(points, faces)
            mesh = Path(folder) / "finer.obj"
            meshes.write(mesh, points, faces)
        commands = [[str(args.seamline), "run", "atlas", str(mesh), "-o", str(output), "--quiet",
                     "--only", "layout.obj", *flags]]
        if args.peer:
            commands.append([word.format(input=mesh, output=output / "peer.obj") for word in shlex.split(args.peer)])
        show(compare(commands, args.runs, output))


if __name__ == "__main__":
    main()
