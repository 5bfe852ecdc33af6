"""Reads the files of a pattern back, and measures what a tailor would get.

    read_pattern.py FOLDER ALLOWANCE

Prints one JSON object. It knows the files only, and none of the code that wrote them.
"""
import collections
import itertools
import json
import pathlib
import re
import sys
import xml.etree.ElementTree as ET
from typing import Any

from ezdxf.filemanagement import readfile
from shapely import affinity, geometry, ops  # type: ignore

from read_sheets import Shape, numbers_in, read_text

ROOM = geometry.box(10, 17, 200, 287)  # Of A4.


class Page:
    """A printed page, in millimetres with y up."""

    def __init__(self, svg: pathlib.Path) -> None:
        root = ET.parse(svg).getroot()
        self.size = [float(root.attrib[key].removesuffix("mm")) for key in ("width", "height")]
        self.groups = {group.attrib["id"]: list(group) for group in root}

    def lines(self, group: str) -> list[Shape]:
        found = []
        for part in (part for path in self.groups.get(group, []) for part in path.get("d", "").split("M")[1:]):
            values = numbers_in(part)
            points = [(x, self.size[1] - y) for x, y in zip(values[::2], values[1::2])]
            if len(points) > 1:
                found.append(geometry.LineString(points + points[:1] if "Z" in part else points))
        return found

    def texts(self, group: str) -> list[Any]:
        return [read_text(text, self.size[1]) for text in self.groups.get(group, []) if text.tag.endswith("text")]

    def cuts(self) -> Shape:
        return ops.unary_union(self.lines("outlines") + self.lines("holes"))

    def joints(self) -> dict[int, Shape]:
        """By the number of the neighbour."""
        lines = [line for line in self.lines("joints") if line.length > 100]
        return {int(text.words.split()[-1]): min(lines, key=text.box.distance) for text in self.texts("joints")}


def measure_tiles(pages: list[Page]) -> dict[str, float]:
    """Lays each page on its neighbours, joint on joint."""
    joints, misfit, length = 0, 0.0, 0.0
    for number, page in enumerate(pages, 1):
        kept = ROOM
        for other, joint in page.joints().items():
            there = pages[other - 1].joints()[number].centroid
            by = (joint.centroid.x - there.x, joint.centroid.y - there.y)
            own = page.cuts().intersection(ROOM.intersection(affinity.translate(ROOM, *by)))
            misfit += own.difference(affinity.translate(pages[other - 1].cuts(), *by).buffer(0.002)).length
            joints += 1
            beyond = affinity.translate(joint, *by)
            kept = kept.difference(joint.union(beyond).convex_hull)
        length += page.cuts().intersection(kept).length
    return {"joints": joints // 2, "tile_misfit_mm": misfit, "printed_cut_mm": length,
            "pages_not_a4": sum(page.size != [210, 297] for page in pages),
            "pages_without_ruler": sum(not any(abs(line.length - 100) < 1e-3 for line in page.lines("footer"))
                                       for page in pages)}


def measure_labels(pages: list[Page]) -> dict[str, float]:
    numbers: collections.Counter[str] = collections.Counter()
    clashes = 0
    for page in pages:
        texts = page.texts("labels")
        lines = ops.unary_union([line for group in ("outlines", "holes", "slits", "sewing", "notches", "grain")
                                 for line in page.lines(group)])
        clashes += sum(text.box.intersects(lines) for text in texts)
        clashes += sum(a.box.intersects(b.box) for a, b in itertools.combinations(texts, 2))
        numbers.update(found[1] for text in texts if (found := re.match(r"(\d+)[A-Z.]*$", text.words)))
    return {"label_clashes": clashes, "numbered_twice": sum(count == 2 for count in numbers.values()),
            "guides": sum(len(page.lines("marks")) for page in pages)}


def flat_faces(obj: pathlib.Path) -> Shape:
    rows = [line.split() for line in obj.read_text().splitlines()]
    uv = [(float(row[1]), float(row[2])) for row in rows if row[:1] == ["vt"]]
    return ops.unary_union([geometry.Polygon([uv[int(word.split("/")[1]) - 1] for word in row[1:]])
                            for row in rows if row[:1] == ["f"]])


def measure_roll(folder: pathlib.Path, allowance: float) -> dict[str, float]:
    """Compares the cutter's first sheet with layout.obj, in which a roll has the same place."""
    document: Any = readfile(folder / "cut-01.dxf")
    cuts = [(line.is_closed, [point.vec2 for point in line.points()]) for line in document.modelspace()
            if line.dxf.layer == "CUT"]
    loops = [geometry.Polygon([tuple(point) for point in points]) for closed, points in cuts if closed]
    slits = [geometry.LineString([tuple(point) for point in points]) for closed, points in cuts if not closed]
    holes = [loop for loop in loops if not loop.exterior.is_ccw]
    material = geometry.MultiPolygon([
        geometry.Polygon(loop.exterior, [hole.exterior for hole in holes if loop.contains(hole)])
        for loop in loops if loop.exterior.is_ccw])
    faces = flat_faces(folder / "layout.obj")
    return {
        "audit_errors": len(document.audit().errors),
        "width": document.header["$EXTMAX"][0],
        "pieces": len(material.geoms),
        "simple": material.is_valid,
        "area": material.area,
        "cut_mm": material.length,
        "lacking_mm2": faces.buffer(allowance - 0.05).difference(material).area,
        "excess_mm2": material.difference(faces.buffer(allowance + 0.4)).area,
        "slits": len(slits),
        "slit_clearance": min((slit.distance(faces) for slit in slits), default=1000),
        "bends": sum(line.dxf.layer in ("MOUNTAIN", "VALLEY") for line in document.modelspace()),
    }


def measure(folder: pathlib.Path, allowance: float) -> dict[str, float]:
    pages = [Page(svg) for svg in sorted(folder.glob("sheet-*.svg"))]
    return {"pages": len(pages), **measure_tiles(pages), **measure_labels(pages), **measure_roll(folder, allowance)}


if __name__ == "__main__":
    print(json.dumps(measure(pathlib.Path(sys.argv[1]), float(sys.argv[2]))))
