#!/usr/bin/python3 -B
"""Makes the pictures in docs/pictures from the program's real output, on the project's own models."""

import argparse
import json
import os
import subprocess
import tempfile
from pathlib import Path
from typing import Callable

import numpy as np
from PIL import Image  # type: ignore
from scipy.spatial import KDTree  # type: ignore

from drawing import (FINE, GREEN, INSIDE, MAGENTA, PLAIN, Camera, Mesh, Picture, captioned, column, draw, fitted,
                     framed, legend, row, save, trimmed)

DOCS = Path(__file__).resolve().parent.parent
FRONT: Camera = ("y", -20, 8)
BACK: Camera = ("y", 160, 8)
ABOVE: Camera = ("z", 25, 35)
HOOD: Camera = ("y", 25, 40)
FIGURE = (220, 290)
PAPER = "papercraft bear.obj --size 200mm"
PATTERN = "pattern bear.obj --size 400mm --faces 4000 --roll-width 600mm"
STIFF = "developable bear.obj --size 200mm --patches 20 --rulings true"


class Runs:
    """Runs the program, once for each command. Examples and shipped models go by their bare names."""

    def __init__(self, program: Path, scratch: Path, flags: list[str]) -> None:
        self.program, self.scratch, self.flags = program, scratch, flags
        self.models = program.parent.parent / "share/seamline/models"
        self.files = {path.name: str(path) for path in [*self.models.iterdir(), *(DOCS / "examples").iterdir()]}
        self.done: dict[str, Path] = {}

    def __call__(self, command: str) -> Path:
        if command not in self.done:
            folder = self.done[command] = self.scratch / str(len(self.done))
            graph, *words = command.split()
            subprocess.run([self.program, "run", self.files[graph] if graph.endswith(".xml") else graph,
                            *(self.files.get(word, word) for word in words), "-q", "-o", folder, *self.flags],
                           check=True)
        return self.done[command]

    def mesh(self, command: str, name: str = "layout") -> Mesh:
        return Mesh(self(command) / f"{name}.obj")

    def page(self, command: str, number: int, part: tuple[int, ...] = ()) -> Picture:
        """Of sheets.pdf. `part` is left, top, right and bottom, in millimetres."""
        dots_per_mm = 8
        folder = self(command)
        subprocess.run(["pdftoppm", "-png", "-singlefile", "-r", str(25.4 * dots_per_mm), "-f", str(number),
                        "sheets.pdf", "page"], cwd=folder, check=True)
        page = Image.open(folder / "page.png").convert("RGB")
        return page.crop([dots_per_mm * mm for mm in part]) if part else page


def both_sides(mesh: Mesh, faceted: bool = False) -> Picture:
    return row(*(draw(mesh, FIGURE, camera, faceted=faceted) for camera in (FRONT, BACK)), gap=4)


def bear(run: Runs) -> Picture:
    overview, *sheets = (run.page(PAPER, 1 + k) for k in range(1 + len(list(run(PAPER).glob("sheet-*.svg")))))
    fullest = sorted(sheets, key=lambda sheet: float(np.asarray(sheet).mean()))[:2]
    return row(*(framed(fitted(page, (400, 380))) for page in (overview, *fullest)), gap=10)


def papercraft(run: Runs) -> Picture:
    return row(draw(run.mesh(PAPER), (260, 340), FRONT, wires=True, faceted=True),
               framed(fitted(run.page(PAPER, 2, (55, 15, 185, 105)), (520, 360))))


def pattern(run: Runs) -> Picture:
    mesh = run.mesh(PATTERN)
    return row(both_sides(mesh), draw(mesh, (380, 320)))


def pattern_marks(run: Runs) -> Picture:
    return framed(fitted(run.page("sewing.xml --page A2", 2, (45, 105, 335, 305)), (720, 500)))


def developable(run: Runs) -> Picture:
    return row(draw(run.mesh(STIFF), (280, 400), FRONT), framed(fitted(run.page(STIFF, 2), (400, 520))))


def wrap(run: Runs) -> Picture:
    return captioned({"The input": draw(Mesh(run.models / "bear.obj"), FIGURE, FRONT, PLAIN),
                      "Its developable patches": both_sides(run.mesh(STIFF), faceted=True)})


def joints(run: Runs) -> Picture:
    command = "joints.xml --tabs 8mm"
    return row(draw(run.mesh(command), (200, 200), ABOVE, faceted=True),
               fitted(trimmed(run.page(command, 2, (0, 0, 210, 281))), (560, 520)))


def atlas(run: Runs) -> Picture:
    mesh = run.mesh("atlas bear.obj")
    return row(*(draw(mesh, FIGURE, camera, squares=32) for camera in (FRONT, BACK)),
               framed(draw(mesh, (290, 290), squares=32)))


def flatten(run: Runs) -> Picture:
    shapes = {"free": "", "rectangle": "", "polygon": "", "disk": "", "curve": " --curve heart.txt"}
    meshes = {shape: run.mesh(f"flatten hood.obj --shape {shape}{flags}") for shape, flags in shapes.items()}
    return column(row(*(draw(mesh, (140, 140), HOOD, squares=12) for mesh in meshes.values())),
                  captioned({shape: row(draw(mesh, (140, 140), squares=12), width=140)
                             for shape, mesh in meshes.items()}))


def sphere(run: Runs) -> Picture:
    command = "flatten bear.obj --shape sphere"
    mesh, ball = run.mesh(command), run.mesh(command, "sphere")
    normals = mesh.normals()
    colours = 185 + 14 * np.round(5 * normals / np.linalg.norm(normals, axis=1, keepdims=True))
    return captioned({"The model, coloured by its normals": draw(mesh, (200, 260), FRONT, colours),
                      "sphere.obj": draw(ball, (220, 220), FRONT, colours),
                      "layout.obj": draw(mesh, (360, 260), None, colours)})


def edits(run: Runs) -> Picture:
    return captioned({name: draw(run.mesh("edits.xml hood.obj --a 21 --b 1661", name), (230, 200), squares=14)
                      for name in ("plain", "tapered", "leaf")})


def topology(run: Runs) -> Picture:
    turns = {"ring": 200, "shade": 80}
    return row(*(draw(run.mesh("topology.xml", name), (180, 190), camera, squares=20)
                 for name, turn in turns.items() for camera in (("z", turn, 40), None)))


def cones(run: Runs) -> Picture:
    mesh = run.mesh("flatten volleyball.obj --cones 8")
    return row(draw(mesh, (220, 220), FRONT, squares=32), draw(mesh, (460, 280), squares=32))


def untangle(run: Runs) -> Picture:
    folded, mended = (run.mesh("untangle.xml", name) for name in ("folded", "mended"))
    faults = folded.flat_areas() < 0
    middle, reach = folded.flat[faults].mean((0, 1)), 0.8 * np.ptp(folded.flat[faults], axis=(0, 1)).max()
    close = [framed(draw(mesh, (240, 240), None, np.where(faults[:, None], colour, PLAIN), wires=True,
                         window=(middle - reach, middle + reach)))
             for mesh, colour in ((folded, MAGENTA), (mended, GREEN))]
    return captioned({"The whole map": draw(mended, (240, 240), None, PLAIN, wires=True),
                      "Flipped faces at the notch": close[0], "The same faces, mended": close[1]})


def darts(run: Runs) -> Picture:
    mesh = run.mesh("darts bear.obj")
    colours = mesh.strain_colours(0.15)
    return column(row(*(draw(mesh, FIGURE, camera, colours) for camera in (FRONT, BACK)),
                      draw(mesh, (380, 320), None, colours)), legend(0.15))


def spring(run: Runs) -> Picture:
    mesh = run.mesh("flatteners.xml", "spring")
    colours = mesh.strain_colours(0.15)
    return column(row(*(draw(mesh, (280, 280), camera, colours, wires=True) for camera in (ABOVE, None))), legend(0.15))


def isometric(run: Runs) -> Picture:
    meshes = {f"flatten.{name}": run.mesh("flatteners.xml", name) for name in ("bff", "spring", "isometric")}
    return column(captioned({name: draw(mesh, (230, 230), None, mesh.strain_colours(0.15))
                             for name, mesh in meshes.items()}), legend(0.15))


def limit(run: Runs) -> Picture:
    meshes = {f"--max-strain {share}": run.mesh(f"limit.xml --max-strain {share}") for share in ("8%", "5%")}
    return captioned({words: row(draw(mesh, (130, 130), FRONT), draw(mesh, (250, 250)), gap=8)
                      for words, mesh in meshes.items()})


def variational(run: Runs) -> Picture:
    mesh = run.mesh("variational bear.obj --symmetry mirror --coarse 4000")
    return row(both_sides(mesh), draw(mesh, (360, 300)))


def variational_uses(run: Runs) -> Picture:
    box = (160, 170)
    hidden = run.mesh("hidden-seams.xml bear.obj")
    hood = Mesh(run.models / "hood.obj")
    rows = [line.split() for line in (run("cooling.xml hood.obj") / "seams.obj").read_text().splitlines() if line]
    hood.lines = [np.array(words[1:], int) - 1 + len(hood.points) for words in rows if words[0] == "l"]
    hood.points = np.vstack([hood.points, np.array([words[1:] for words in rows if words[0] == "v"], float)])
    return column(
        captioned({"tennis-ball.xml": draw(run.mesh("tennis-ball.xml"), box, ABOVE),
                   "volleyball.xml": draw(run.mesh("volleyball.xml volleyball.obj"), box, ABOVE),
                   "hidden-seams.xml": row(draw(hidden, box, ("y", 0, 0)), draw(hidden, box, ("y", 180, 0)), gap=4)}),
        captioned({"bandage.xml": draw(run.mesh("bandage.xml bear.obj"), box),
                   "cooling.xml": draw(hood, (340, 200), HOOD, PLAIN)}), gap=16)


def embedding(run: Runs) -> Picture:
    command = "stiff.xml volleyball.obj --cones 12"
    mesh = run.mesh(command)
    return captioned({"The model": draw(mesh, (200, 200), FRONT), "Its pattern": draw(mesh, (300, 220)),
                      "What stiff sheet makes": draw(run.mesh(command, "stiff"), (200, 200), FRONT, faceted=True)})


def net(name: str) -> Callable[[Runs], Picture]:
    return lambda run: row(*(draw(run.mesh("nets.xml bear.obj", name), box, camera, wires=True, faceted=True)
                             for box, camera in ((FIGURE, FRONT), ((460, 290), None))))


def nesting(run: Runs) -> Picture:
    nodes = {"layout.pack": "pack", "layout.nest, on a roll": "roll", "layout.atlas": "atlas"}
    return captioned({words: framed(draw(run.mesh("nesting.xml bear.obj", name), (260, 260)))
                      for words, name in nodes.items()})


def preparing(run: Runs) -> Picture:
    command = "prepare.xml bear.obj"
    meshes = {"The input": Mesh(run.models / "bear.obj"), "Simplified": run.mesh(command, "coarse"),
              "Subdivided and remeshed": run.mesh(command, "even")}
    return captioned({f"{words}: {len(mesh.faces):,}": draw(mesh, (260, 320), FRONT, PLAIN, faceted=True,
                                                            wires=words != "The input")
                      for words, mesh in meshes.items()})


def mirror(run: Runs) -> Picture:
    rest = Mesh(run.models / "bear.obj")
    posed = rest.points.copy()
    x, y, z = rest.points.T
    turn = 0.8 * np.clip((y - 122) / 16, 0, 1)
    posed[:, 0], posed[:, 2] = x * np.cos(turn) + z * np.sin(turn), z * np.cos(turn) - x * np.sin(turn)
    posed[:, 1] += 1.1 * np.clip(x - 36, 0, None) * (y > 70) * (y < 135)
    panels = {}
    for name, points in (("rest", rest.points), ("posed", posed)):
        path = run.scratch / f"{name}.obj"
        path.write_text("".join([*("v {} {} {}\n".format(*point) for point in points),
                                 *("f {} {} {}\n".format(*face) for face in rest.faces + 1)]))
        nodes = json.loads((run(f"shape.xml {path}") / "report.json").read_text())["nodes"]
        found = next(node["figures"] for node in nodes if node["id"] == "mirror")
        mesh, normal = Mesh(path), np.array(found["plane"]["normal"])
        centres = mesh.corners.mean(1)
        heights = (centres - found["plane"]["point_mm"]) @ normal
        gaps = KDTree(centres).query(centres - 2 * np.outer(heights, normal))[0]
        reach = 0.015 * np.sqrt(np.linalg.norm(mesh.normals(), axis=1).sum() / 2)
        colours = np.where(gaps[:, None] > reach, INSIDE, np.where(heights[:, None] * normal[0] > 0, PLAIN, GREEN))
        panels[f"{found['matched_pct']:.0f}% matched"] = draw(mesh, FIGURE, ("y", 0, 8), colours)
    return captioned(panels)


def segments(run: Runs) -> Picture:
    def both(command: str, faceted: bool) -> Picture:
        mesh = run.mesh(command, "model")
        mesh.part_along(run(command) / "borders.obj")
        return both_sides(mesh, faceted)

    coarse = run("prepare.xml bear.obj") / "coarse.obj"
    return captioned({'along="smooth"': both("shape.xml bear.obj", False),
                      'along="edges", on 500 faces': both(f"shape.xml {coarse} --along edges", True)})


def choosing(run: Runs) -> Picture:
    cuts: dict[str, tuple[str, Camera]] = {
        "A head for the wall": ("y>64%,z>25% --fill-holes 200mm", ("y", -112, -10)),
        "A flat base": ("y>12% --fill-holes 200mm", ("y", -20, -25)),
        "An opening": ("y>64%,y>84%orz<50%", FRONT)}
    return captioned({words: draw(run.mesh(f"choose.xml bear.obj --trim {flags}", "chosen"), (240, 260), camera, PLAIN,
                                  faceted=True) for words, (flags, camera) in cuts.items()})


def mending(run: Runs) -> Picture:
    meshes = {"As read": Mesh(DOCS / "examples/broken.obj"), "Mended": run.mesh("mend.xml broken.obj", "mended")}
    return captioned({words: draw(mesh, (220, 220), ("z", -125, 28), PLAIN, wires=True, faceted=True, faults=True)
                      for words, mesh in meshes.items()})


def union(run: Runs) -> Picture:
    # Small faces can be drawn in the order of their depth.
    fine = run.scratch / "fine.xml"
    fine.write_text('<graph version="1"><read.mesh id="a" path="${input}"/>'
                    '<prepare.subdivide id="b" in="a" levels="6"/><write.mesh in="b" path="layout.obj"/></graph>')
    run.files[fine.name] = str(fine)
    meshes = {"Four parts": "boat.obj", "One skin, and the sail": run("union.xml boat.obj") / "skin.obj"}
    views = {words: draw(run.mesh(f"fine.xml {mesh}"), (220, 260), ("y", -35, 20), faceted=True)
             for words, mesh in meshes.items()}
    net = run.page("papercraft boat.obj --units mm --page 300x240mm", 2, (2, 85, 298, 238))
    return captioned({**views, "The net": framed(fitted(net, (500, 280)))})


def preview(run: Runs) -> Picture:
    picture = Image.open(run("darts.xml") / "darts.png").convert("RGB")
    return picture.resize((FINE * picture.width, FINE * picture.height), Image.NEAREST)


def report_page(run: Runs) -> Picture:
    folder = run(PATTERN)
    as_root = ["--no-sandbox"] if os.geteuid() == 0 else []  # Chromium does not start as root otherwise.
    subprocess.run(["chromium", "--headless", "--use-angle=swiftshader", "--enable-unsafe-swiftshader", *as_root,
                    "--disable-background-networking", "--disable-component-update", "--disable-dev-shm-usage",
                    "--hide-scrollbars", f"--user-data-dir={folder}/browser", f"--force-device-scale-factor={FINE}",
                    "--window-size=900,640", "--screenshot=page.png", (folder / "report.html").as_uri()],
                   cwd=folder, check=True, capture_output=True)
    return framed(Image.open(folder / "page.png").convert("RGB").crop((0, 0, 900 * FINE, 578 * FINE)))


PICTURES: dict[str, Callable[[Runs], Picture]] = {
    **{make.__name__.replace("_", "-"): make for make in (
        bear, papercraft, pattern, pattern_marks, developable, wrap, joints, atlas, flatten, sphere, edits, topology,
        cones, untangle, darts, spring, isometric, limit, variational, variational_uses, embedding, nesting, preparing,
        mirror, segments, choosing, mending, union, preview, report_page)},
    **{f"unfold-{name}": net(name) for name in ("search", "surgery", "mst")}}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="default: all of " + ", ".join(PICTURES))
    parser.add_argument("--seamline", type=Path, default=DOCS.parent / "build/bin/seamline", metavar="PROGRAM")
    parser.add_argument("--cache", metavar="DIR", help="for the program, to save time while a picture is worked on")
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.names if name not in PICTURES]:
        parser.error("there is no picture " + ", ".join(unknown))
    with tempfile.TemporaryDirectory() as scratch:
        run = Runs(arguments.seamline.resolve(), Path(scratch), ["--cache", arguments.cache] if arguments.cache else [])
        for name in arguments.names or PICTURES:
            path = DOCS / "pictures" / f"{name}.png"
            save(PICTURES[name](run), path)
            print(f"{path.name}: {path.stat().st_size // 1000} kB", flush=True)


if __name__ == "__main__":
    main()
