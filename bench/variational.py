#!/usr/bin/env python3
"""Times 300 steps of `seamline run variational --only layout.obj`, beside another program if one is given.

The steps are the paper's alone: all of them, on the mesh itself, and without merging.
"""

import argparse
import shlex
import tempfile
from pathlib import Path

from flatten import compare, show


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("mesh", metavar="MESH", type=Path)
    parser.add_argument("--peer", metavar="COMMAND", help="the other program, with {input} and {output} for its files")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--threads", default="2")
    parser.add_argument("--seamline", default=Path(__file__).resolve().parent.parent / "build/bin/seamline")
    args = parser.parse_args()

    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder) / "out"
        commands = [[str(args.seamline), "run", "variational", str(args.mesh), "-o", str(output), "--quiet",
                     "--only", "layout.obj", "--threads", args.threads, "--steps", "300", "--coarse", "1000000",
                     "--set", "seams.tolerance=0", "--set", "seams.merge=false"]]
        if args.peer:
            commands.append([word.format(input=args.mesh, output=output / "peer.obj")
                             for word in shlex.split(args.peer)])
        show(compare(commands, args.runs, output))


if __name__ == "__main__":
    main()
