"""Looks for what the node test.mark has drawn, in the files of the first sheet. Prints JSON."""

import json
import math
import re
import sys
from pathlib import Path
from typing import Any

from ezdxf.filemanagement import readfile

Point = tuple[float, float]
Line = list[Point]


def first_face(folder: Path) -> Line:
    rows = [line.split() for line in (folder / "layout.obj").read_text().splitlines() if line]
    points = [(float(row[1]), float(row[2])) for row in rows if row[0] == "vt"]
    face = next(row[1:] for row in rows if row[0] == "f")
    return [points[int(corner.split("/")[1]) - 1] for corner in face]


def svg_lines(text: str, group: str) -> list[Line]:
    height = float(re.findall(r'height="([\d.]+)mm"', text)[0])
    body = "".join(re.findall(f'<g id="{group}".*?</g>', text, re.DOTALL))
    return [[(float(x), height - float(y)) for x, y in re.findall(r"[ML](\S+) (\S+)", data)]
            for data in re.findall(r' d="(.*?)"', body)]


def main(folder: Path) -> None:
    face = first_face(folder)

    def at(a: float, b: float) -> Point:
        x, y = (a * face[0][k] + b * face[1][k] + (1 - a - b) * face[2][k] for k in (0, 1))
        return x, y

    def count(lines: list[Line], wanted: Line) -> int:
        return sum(len(line) == len(wanted) and all(min(math.dist(p, q) for q in line) < 1e-3 for p in wanted)
                   for line in lines)

    def found(marks: list[Line], cuts: list[Line]) -> dict[str, int]:
        return {"lines": count(marks, [at(0.3, 0.3), at(0.6, 0.2)]),
                "holes": count(cuts, [at(0.1, 0.7), at(0.2, 0.6), at(0.1, 0.6)]),
                "cuts": len(cuts),
                "strokes": sum(all(math.dist(p, at(0.2, 0.3)) < 4.8 for p in line) for line in marks)}

    def layer(name: str) -> list[Line]:
        return [[(point.x, point.y) for point in line.points()] for line in model if line.dxf.layer == name]

    printed, cut = ((folder / name).read_text(encoding="utf-8") for name in ("sheet-01.svg", "cut-01.svg"))
    model: Any = readfile(folder / "cut-01.dxf").modelspace()
    print(json.dumps({
        "print": found(svg_lines(printed, "marks"), svg_lines(printed, "holes") + svg_lines(printed, "outlines")),
        "svg": found(svg_lines(cut, "mark"), svg_lines(cut, "cut")),
        "dxf": found(layer("MARK"), layer("CUT"))}))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
