#!/usr/bin/env python3
"""Runs the graph unfold or papercraft on each MESH, and prints a row of times and measures for it.

Flags that this script does not know go to the graph, written as --flag=value. The time is that of the whole
process. Each cell is the median over the seeds, with the worst value in brackets where that differs.
"""

import argparse
import json
import statistics
import tempfile
from pathlib import Path

from flatten import run

# Each with the function that picks its worst value, and its number of decimals.
COLUMNS = {"faces": (max, 0), "seconds": (max, 2), "pieces": (max, 0), "seam_length": (max, 1)}
OWN_COLUMNS = {"unfold": {"coverage_pct": (min, 0)},
               "papercraft": {"sheets": (max, 0), "smallest_piece_pct": (min, 1), "tabs_2mm_pct": (min, 1)}}


def measure(command: list[str]) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as folder:
        found = {"seconds": run([*command, "-o", folder])}
        report = json.loads((Path(folder) / "report.json").read_text())
    for node in report["nodes"]:
        found = node["figures"] | found
    return found | dict(report["measures"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter,
                                     allow_abbrev=False)
    parser.add_argument("graph", choices=OWN_COLUMNS)
    parser.add_argument("meshes", metavar="MESH", nargs="+", type=Path)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--seamline", default=Path(__file__).resolve().parent.parent / "build/bin/seamline")
    args, flags = parser.parse_known_args()

    columns = COLUMNS | OWN_COLUMNS[args.graph]
    print(" | ".join(["mesh", *columns]))
    for mesh in args.meshes:
        runs = [measure([str(args.seamline), "run", args.graph, str(mesh), "--seed", str(seed), *flags])
                for seed in range(args.seeds)]
        cells = [mesh.stem]
        for key, (pick, decimals) in columns.items():
            values = [one.get(key, float("nan")) for one in runs]
            usual, worst = (f"{value:.{decimals}f}" for value in (statistics.median(values), pick(values)))
            cells.append(usual if usual == worst else f"{usual} ({worst})")
        print(" | ".join(cells), flush=True)


if __name__ == "__main__":
    main()
