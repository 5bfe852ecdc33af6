#!/usr/bin/env python3
"""Times whole runs of `seamline run flatten --only layout.obj`, beside another program if one is given.

The two take turns, so that both meet the same load. Times are medians, and memory is the peak resident size.
Without a MESH it times a cube. It needs GNU time.
"""

import argparse
import shlex
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import meshes


@dataclass
class Cost:
    seconds: float
    megabytes: float


def run(command: list[str]) -> float:
    start = time.perf_counter()
    done = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, check=False)
    seconds = time.perf_counter() - start
    if done.returncode != 0:
        sys.exit(f"{shlex.join(command)} ended with status {done.returncode}:\n{done.stderr}")
    return seconds


def compare(commands: list[list[str]], runs: int, output: Path) -> list[Cost]:
    """Each run writes into an empty folder. The first one measures the memory and warms the caches."""
    peaks: list[float] = []
    times: list[list[float]] = [[] for _ in commands]
    for turn in range(runs + 1):
        for command, own in zip(commands, times):
            shutil.rmtree(output, ignore_errors=True)
            output.mkdir()
            if turn > 0:
                own.append(run(command))
                continue
            # A child of this script would inherit its peak.
            run(["/usr/bin/time", "-f", "%M", "-o", str(output / "peak"), *command])
            peaks.append(int((output / "peak").read_text()) / 1024)
    return [Cost(statistics.median(own), peak) for own, peak in zip(times, peaks)]


def show(costs: list[Cost]) -> None:
    for name, cost in zip(["seamline", "peer"], costs):
        print(f"{name:10}{cost.seconds:8.3f} s{cost.megabytes:8.0f} MB")
    if len(costs) > 1:
        ours, peer = costs
        speed, memory = peer.seconds / ours.seconds, ours.megabytes / peer.megabytes
        print(f"{speed:.2f} times as fast, in {memory:.2f} of the memory")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("mesh", metavar="MESH", nargs="?", type=Path)
    parser.add_argument("--subdivide", type=int, default=0, metavar="N", help="first split each face in four, N times")
    parser.add_argument("--peer", metavar="COMMAND", help="the other program, with {input} and {output} for its files")
    parser.add_argument("--runs", type=int, default=11)
    parser.add_argument("--all-files", action="store_true", help="also measure the layout and draw the preview")
    parser.add_argument("--seamline", default=Path(__file__).resolve().parent.parent / "build/bin/seamline")
    args = parser.parse_args()

    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder) / "out"
        points, faces = meshes.read(args.mesh) if args.mesh else meshes.cube()
        for _ in range(args.subdivide):
            points, faces = meshes.subdivide(points, faces)
        mesh = args.mesh
        if args.subdivide or not mesh:
            mesh = Path(folder) / "mesh.obj"
            meshes.write(mesh, points, faces)
        only = [] if args.all_files else ["--only", "layout.obj"]
        commands = [[str(args.seamline), "run", "flatten", str(mesh), "-o", str(output), "--quiet", *only]]
        if args.peer:
            commands.append([word.format(input=mesh, output=output / "peer.obj") for word in shlex.split(args.peer)])
        costs = compare(commands, args.runs, output)

    print(f"{len(faces)} faces, median of {args.runs} runs")
    show(costs)


if __name__ == "__main__":
    main()
