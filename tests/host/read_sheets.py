"""Reads the files of a paper model back, and measures what a builder would get.

    read_sheets.py FOLDER

Prints one JSON object. It knows the files only, and none of the code that wrote them.
"""
import collections
import json
import math
import pathlib
import re
import subprocess
import sys
import xml.etree.ElementTree as ET
from dataclasses import dataclass
from typing import Any, Iterator

from ezdxf.filemanagement import readfile
import numpy as np
from shapely import geometry, ops  # type: ignore

Point = tuple[float, float]
Shape = Any
NUMBER = r"-?[0-9.]+(?:e-?[0-9]+)?"
CAPITALS = 0.729  # Of the font's size.


@dataclass
class Text:
    words: str
    box: Shape
    axis: Point
    height: float


@dataclass
class Sheet:
    """In millimetres, with y up."""
    size: Point
    pieces: list[Shape]
    lines: dict[str, list[list[Point]]]
    tabs: list[Shape]
    texts: list[Text]
    audit: int


def numbers_in(text: str) -> list[float]:
    return [float(word) for word in re.findall(NUMBER, text)]


def read_text(element: ET.Element, page_height: float) -> Text:
    x, y, degrees, wide, high = numbers_in(element.attrib["transform"])
    width, height = float(element.attrib["textLength"]) * wide, 100 * CAPITALS * high
    c, s = math.cos(math.radians(degrees)), -math.sin(math.radians(degrees))
    corners = [(x + a * c - b * s, page_height - y + a * s + b * c)
               for a, b in ((0, 0), (width, 0), (width, height), (0, height))]
    return Text(element.text or "", geometry.Polygon(corners), (c, s), height)


def read_sheet(svg: pathlib.Path) -> Sheet:
    """Takes the lines from the cutter's DXF, and the tabs and labels from the printer's SVG."""
    root = ET.parse(svg).getroot()
    width, height = (float(root.attrib[key].removesuffix("mm")) for key in ("width", "height"))
    groups = {group.attrib.get("id"): list(group) for group in root}
    tabs = [numbers_in(path.attrib["d"]) for path in groups.get("tabs", [])]
    document: Any = readfile(svg.with_name(svg.stem.replace("sheet", "cut") + ".dxf"))
    lines = collections.defaultdict(list)
    loops = []
    for entity in document.modelspace():
        ends = [entity.dxf.start, entity.dxf.end] if entity.dxftype() == "LINE" else entity.points()
        points = [(point[0], point[1]) for point in ends]
        if entity.dxftype() == "POLYLINE" and entity.is_closed and entity.dxf.layer.lower() == "cut":
            loops.append(geometry.Polygon(points))
            points.append(points[0])
        lines[entity.dxf.layer.lower()].append(points)
    holes = [loop for loop in loops if not loop.exterior.is_ccw]
    pieces = [geometry.Polygon(loop.exterior, [hole.exterior for hole in holes if loop.buffer(0).contains(hole)])
              for loop in loops if loop.exterior.is_ccw]
    return Sheet((width, height), pieces, lines,
                 [geometry.Polygon([(x, height - y) for x, y in zip(tab[::2], tab[1::2])]) for tab in tabs],
                 [read_text(text, height) for text in groups.get("labels", [])], len(document.audit().errors))


def read_sheets(folder: pathlib.Path) -> list[Sheet]:
    return [read_sheet(svg) for svg in sorted(folder.glob("sheet-*.svg"))]


def near_pairs(shapes: list[Shape]) -> Iterator[tuple[Shape, Shape]]:
    """Those whose boxes nearly meet. Shapely's own index has one interface in version 1 and another in version 2."""
    boxes = np.array([shape.bounds for shape in shapes])
    for i, box in enumerate(boxes):
        near = np.all((boxes[:, :2] <= box[2:] + 0.01) & (boxes[:, 2:] >= box[:2] - 0.01), axis=1)
        yield from ((shapes[i], shapes[j]) for j in np.flatnonzero(near) if j > i)


def doubled_length(sheet: Sheet) -> float:
    """Of the cuts and folds that lie on each other. Lines that only meet in a sharp point do not."""
    segments = [geometry.LineString(pair) for role in ("cut", "mountain", "valley")
                for line in sheet.lines[role] for pair in zip(line, line[1:])]
    total = 0.0
    for a, b in near_pairs(segments):
        ends = [end for own, other in ((a, b), (b, a)) for end in own.coords
                if other.distance(geometry.Point(end)) < 5e-4]
        total += max((math.dist(p, q) for p in ends for q in ends if math.dist(p, q) > 0.05), default=0)
    return total


def surface_area(obj: pathlib.Path) -> float:
    rows = [line.split() for line in obj.read_text().splitlines()]
    points = [[float(x) for x in row[1:4]] for row in rows if row[:1] == ["v"]]
    total = 0.0
    for row in (row for row in rows if row[:1] == ["f"]):
        p, q, r = (points[int(word.split("/")[0]) - 1] for word in row[1:])
        a, b, c = math.dist(p, q), math.dist(q, r), math.dist(r, p)
        total += math.sqrt(max(0, (a + b + c) * (b + c - a) * (a + c - b) * (a + b - c))) / 4
    return total


def tab_depth(tab: Shape) -> float:
    *points, _ = tab.exterior.coords
    (x, y), (u, v) = points[0], points[-1]
    return float(max(abs((u - x) * (q - y) - (v - y) * (p - x)) for p, q in points)) / math.dist((x, y), (u, v))


def measure(folder: pathlib.Path) -> dict[str, float]:
    sheets = read_sheets(folder)
    pieces = [piece for sheet in sheets for piece in sheet.pieces]
    tabs = [tab for sheet in sheets for tab in sheet.tabs]
    texts = [text for sheet in sheets for text in sheet.texts]
    numbers = collections.Counter(found[1] for text in texts if (found := re.match(r"(\d+)[A-Z.]*$", text.words)))
    printed = subprocess.run(["pdftotext", "-raw", "-f", "2", folder / "sheets.pdf", "-"], check=True,
                             capture_output=True, text=True).stdout
    printed = re.sub(r"\s", "", printed)
    strays = 0
    for sheet in sheets:
        material = ops.unary_union([piece.buffer(0) for piece in sheet.pieces])
        strays += sum(not material.contains(text.box) for text in sheet.texts)
    return {
        "sheets": len(sheets),
        "pieces": len(pieces),
        "audit_errors": sum(sheet.audit for sheet in sheets),
        "crossed_outlines": sum(not piece.is_valid for piece in pieces),
        "open_cuts": sum(line[0] != line[-1] for sheet in sheets for line in sheet.lines["cut"]),
        "margin": min(min(x, y, sheet.size[0] - x, sheet.size[1] - y) for sheet in sheets
                      for lines in sheet.lines.values() for line in lines for x, y in line),
        "gap": min((a.distance(b) for sheet in sheets for i, a in enumerate(sheet.pieces)
                    for b in sheet.pieces[:i]), default=1000),
        "doubled_mm": sum(doubled_length(sheet) for sheet in sheets),
        # 1 only if the pieces are at true size, and no tab lies on a face or on another tab.
        "area_ratio": (sum(piece.buffer(0).area for piece in pieces) - sum(tab.area for tab in tabs))
        / surface_area(folder / "layout.obj"),
        "folds": sum(len(sheet.lines["mountain"] + sheet.lines["valley"]) for sheet in sheets),
        "valleys": sum(len(sheet.lines["valley"]) for sheet in sheets),
        "tabs": len(tabs),
        "tabs_2mm": sum(tab_depth(tab) >= 2 for tab in tabs),
        "deepest_tab": max(map(tab_depth, tabs), default=0),
        "numbered_twice": sum(count == 2 for count in numbers.values()),
        "numbered_otherwise": sum(count != 2 for count in numbers.values()),
        "labels_colliding": sum(a.intersects(b) for sheet in sheets
                                for a, b in near_pairs([text.box for text in sheet.texts])),
        "labels_off_material": strays,
        "labels_not_in_pdf": sum(text.words not in printed for text in texts),
        "least_label": min((text.height for text in texts), default=1000),
    }


if __name__ == "__main__":
    print(json.dumps(measure(pathlib.Path(sys.argv[1]))))
