#!/usr/bin/env python3
"""Prints a table of whole runs of `seamline run developable --size 200mm`: the median over some seeds, and the worst.

Flags that this script does not know go to the graph, written as --flag=value.
"""

import argparse
import json
import math
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

WORST = ["strain_p99_pct", "defect_max", "creased_pct", "seam_mismatch_pct"]


def run(command: list[str]) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        status = subprocess.run([*command, "-o", folder, "--quiet"], capture_output=True, check=False).returncode
        seconds = time.perf_counter() - start
        measures: dict[str, float] = json.loads((Path(folder) / "report.json").read_text())["measures"]
    return {**measures, "seconds": seconds, "status": status}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter,
                                     allow_abbrev=False)
    parser.add_argument("cases", metavar="MESH:PATCHES", nargs="+")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--seamline", default=Path(__file__).resolve().parent.parent / "build/bin/seamline")
    args, flags = parser.parse_known_args()

    print("mesh", "patches", "seconds", "hausdorff_pct (worst)", "rms_pct", "worst: status", "pieces",
          "seam_length/sqrt(pieces)", "smallest_piece_pct", *WORST, sep=" | ")
    for case in args.cases:
        mesh, patches = case.rsplit(":", 1)
        runs = [run([str(args.seamline), "run", "developable", mesh, "--size", "200mm", "--patches", patches,
                     "--seed", str(seed), *flags]) for seed in range(args.seeds)]
        median = {key: statistics.median(r[key] for r in runs) for key in runs[0]}
        worst = {key: max(r[key] for r in runs) for key in runs[0]}
        print(Path(mesh).stem, patches, f"{median['seconds']:.1f}",
              f"{median['hausdorff_pct']:.2f} ({worst['hausdorff_pct']:.2f})", f"{median['rms_pct']:.2f}",
              worst["status"], worst["pieces"], f"{max(r['seam_length'] / math.sqrt(r['pieces']) for r in runs):.2f}",
              f"{min(r['smallest_piece_pct'] for r in runs):.2f}", *(f"{worst[key]:.2g}" for key in WORST),
              sep=" | ", flush=True)


if __name__ == "__main__":
    main()
