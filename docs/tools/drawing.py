"""Draws OBJ files, in space and flat, and joins the drawings into small PNG files."""

import colorsys
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image, ImageChops, ImageDraw, ImageFont  # type: ignore
from scipy.sparse import coo_matrix  # type: ignore
from scipy.sparse.csgraph import connected_components  # type: ignore
from scipy.spatial import KDTree  # type: ignore

Array = Any
Picture = Any
Camera = tuple[str, float, float]  # The axis that points up, the turn about it, and the tilt, in degrees.

FINE = 2  # All is drawn so many times as large, and scaled down when it is saved.
WHITE, INK, WIRE, RED, MAGENTA = (255, 255, 255), (25, 25, 25), (110, 110, 110), (205, 30, 30), (255, 0, 220)
PLAIN, INSIDE, GREEN = (170, 200, 232), (240, 165, 80), (90, 200, 110)
STRAIN_COLOURS = np.array([(30, 76, 160), (120, 172, 220), (236, 234, 226), (242, 150, 98), (178, 24, 38)])
FONT = ImageFont.truetype("DejaVuSans.ttf", 13 * FINE)


class Mesh:
    """The triangles of an OBJ file, with `flat` corners if it has any, and the sides that are open in the plane."""

    def __init__(self, path: Path) -> None:
        rows = [line.split() for line in path.read_text().splitlines() if line]
        self.points = np.array([row[1:4] for row in rows if row[0] == "v"], float)
        polygons = [[word.split("/") for word in row[1:]] for row in rows if row[0] == "f"]
        fans = [(polygon[0], *polygon[k:k + 2]) for polygon in polygons for k in range(1, len(polygon) - 1)]
        self.faces = np.array([[corner[0] for corner in fan] for fan in fans], int) - 1
        self.corners = self.points[self.faces]
        self.lines = [np.array(row[1:], int) - 1 for row in rows if row[0] == "l"]
        places = np.array([row[1:3] for row in rows if row[0] == "vt"], float)
        self.flat: Array = np.zeros((len(fans), 3, 2))
        if len(places):
            self.flat = places[np.array([[corner[1] for corner in fan] for fan in fans], int) - 1]

        keys = np.column_stack([self.faces.ravel(), self.flat.reshape(-1, 2).round(6)])
        joined = np.unique(keys, axis=0, return_inverse=True)[1].reshape(-1, 3)
        sides = np.sort(np.stack([joined, np.roll(joined, -1, 1)], 2).reshape(-1, 2))
        _, edge, count = np.unique(sides, axis=0, return_inverse=True, return_counts=True)
        self.open = (count[edge] == 1).reshape(-1, 3)
        touches = coo_matrix((np.ones(len(edge)), (np.arange(len(edge)) // 3, edge)))
        self.piece = connected_components(touches @ touches.T)[1]

    def part_along(self, path: Path) -> None:
        """Makes pieces of the faces between the lines of an OBJ file, which run along edges."""
        rows = [line.split() for line in path.read_text().splitlines() if line]
        vertex = KDTree(self.points).query(np.array([row[1:4] for row in rows if row[0] == "v"], float))[1]
        lines = [vertex[np.array(row[1:], int) - 1] for row in rows if row[0] == "l"]
        cuts = {frozenset(ends) for line in lines for ends in zip(line, line[1:])}
        sides = np.sort(np.stack([self.faces, np.roll(self.faces, -1, 1)], 2).reshape(-1, 2))
        self.open = np.array([frozenset(ends) in cuts for ends in sides]).reshape(-1, 3)
        whole = np.flatnonzero(~self.open)
        edge = np.unique(sides[whole], axis=0, return_inverse=True)[1].ravel()
        touches = coo_matrix((np.ones(len(edge)), (whole // 3, edge)), (len(self.faces), len(sides)))
        self.piece = connected_components(touches @ touches.T)[1]

    def normals(self) -> Array:
        return np.cross(self.corners[:, 1] - self.corners[:, 0], self.corners[:, 2] - self.corners[:, 0])

    def flat_areas(self) -> Array:
        return np.linalg.det(self.flat[:, 1:] - self.flat[:, :1]) / 2

    def piece_colours(self) -> Array:
        golden_turn = 0.382
        hues = [colorsys.hsv_to_rgb(0.59 + golden_turn * k, 0.38, 0.95) for k in range(self.piece.max() + 1)]
        return 255 * np.array(hues)[self.piece]

    def strain_colours(self, limit: float) -> Array:
        """As in the program's preview: blue is compressed and red stretched, most deeply from `limit` on."""
        sides, flat_sides = (c[:, 1:] - c[:, :1] for c in (self.corners, self.flat))
        squares = np.linalg.eigvals(np.linalg.solve(sides @ sides.transpose(0, 2, 1),
                                                    flat_sides @ flat_sides.transpose(0, 2, 1))).real
        scale_squared = 2 * self.flat_areas().sum() / np.linalg.norm(self.normals(), axis=1).sum()
        least, most = np.sqrt(np.sort(squares).clip(1e-12) / scale_squared).T
        strain = np.where(most * least > 1, most - 1, 1 - 1 / least)
        return strain_colour(np.round(8 * strain / limit) / 8)


def strain_colour(share: Array) -> Array:
    return np.stack([np.interp(share, np.linspace(-1, 1, 5), channel) for channel in STRAIN_COLOURS.T], -1)


def rotation(camera: Camera) -> Array:
    up, turn, tilt = camera[0], np.radians(camera[1]), np.radians(camera[2])
    upright = np.eye(3) if up == "y" else np.array([[1, 0, 0], [0, 0, 1], [0, -1, 0]])
    turned = np.array([[np.cos(turn), 0, np.sin(turn)], [0, 1, 0], [-np.sin(turn), 0, np.cos(turn)]])
    tilted = np.array([[1, 0, 0], [0, np.cos(tilt), -np.sin(tilt)], [0, np.sin(tilt), np.cos(tilt)]])
    return tilted @ turned @ upright


class Canvas:
    """Triangles as seen along z, all or those in a window, fitted into a box. It knows which each pixel shows."""

    def __init__(self, corners: Array, box: tuple[int, int], window: Array) -> None:
        margin = 3 * FINE
        low, high = window or (corners.min((0, 1)), corners.max((0, 1)))
        self.zoom = min((FINE * np.array(box) - 2 * margin) / (high - low)[:2])
        self.origin = np.array([low[0] - margin / self.zoom, high[1] + margin / self.zoom, 0])
        self.corners = self.on_screen(corners)
        self.is_flat = not corners[:, :, 2].any()
        faces = Image.new("I", tuple(((high - low)[:2] * self.zoom + 2 * margin).astype(int)), -1)
        pen = ImageDraw.Draw(faces)
        flipped = np.linalg.det(corners[:, 1:, :2] - corners[:, :1, :2]) < 0
        for face in np.lexsort([flipped, corners[:, :, 2].mean(1)]):  # Far ones first; in a layout, flipped ones last.
            pen.polygon(self.corners[face, :, :2].ravel().tolist(), fill=int(face))
        self.covered = np.asarray(faces) >= 0
        self.face = np.asarray(faces)[self.covered]
        rows, columns = np.nonzero(self.covered)
        inverses = np.linalg.pinv(np.dstack([self.corners[:, :, :2], np.ones((len(corners), 3))]))
        weights = np.einsum("pi,pij->pj", np.column_stack([columns, rows, np.ones(len(rows))]), inverses[self.face])
        self.weights = weights.clip(1e-9) / weights.clip(1e-9).sum(1, keepdims=True)
        self.depth = np.full(self.covered.shape, -np.inf)
        self.depth[self.covered] = self.blend(self.corners)[:, 2]

    def on_screen(self, points: Array) -> Array:
        return (points - self.origin) * self.zoom * (1, -1, 1)

    def blend(self, at_corners: Array) -> Array:
        """A value for each covered pixel."""
        return np.einsum("pk,pkc->pc", self.weights, at_corners[self.face])

    def paint(self, colours: Array) -> Picture:
        pixels = np.full((*self.covered.shape, 3), 255, np.uint8)
        pixels[self.covered] = colours.clip(0, 255)
        return Image.fromarray(pixels)

    def stroke(self, picture: Picture, starts: Array, ends: Array, colour: tuple[int, ...], width: int) -> None:
        """Draws those parts of the lines that no face hides."""
        step, slack = 4, 4 * FINE  # In pixels.
        pen = ImageDraw.Draw(picture)
        for start, end in zip(self.on_screen(starts), self.on_screen(ends)):
            if self.is_flat:
                pen.line([*start[:2], *end[:2]], colour, width)
                continue
            points = np.linspace(start, end, 2 + int(np.linalg.norm(end - start) / step))
            for a, b in zip(points, points[1:]):
                x, y, z = (a + b) / 2
                if z + slack >= self.depth[int(y) - 1:int(y) + 2, int(x) - 1:int(x) + 2].min(initial=np.inf):
                    pen.line([a[0], a[1], b[0], b[1]], colour, width)


def draw(mesh: Mesh, box: tuple[int, int], camera: Camera | None = None, colours: Array = None, *, squares: int = 0,
         wires: bool = False, faceted: bool = False, faults: bool = False, window: Array = None) -> Picture:
    """The mesh in space, or without a camera its layout. A checkerboard has so many `squares` across the layout.

    `faults` shows open edges in red, and the inside in orange. `window` is the least and the greatest x and y to show.
    """
    turn = rotation(camera) if camera else np.eye(3)
    corners = mesh.corners @ turn.T if camera else np.dstack([mesh.flat, np.zeros((len(mesh.faces), 3))])
    canvas = Canvas(corners, box, window)
    shown = np.broadcast_to(mesh.piece_colours() if colours is None else colours, (len(corners), 3))[canvas.face]
    if squares:
        side = np.ptp(mesh.flat, axis=(0, 1)).max() / squares
        dark = np.floor(canvas.blend(mesh.flat - mesh.flat.min((0, 1))) / side).sum(1, keepdims=True) % 2
        shown = np.where(dark, 0.82 * shown, (shown + 255) / 2)
    if camera:
        of_faces = mesh.normals() @ turn.T
        of_vertices = np.zeros_like(mesh.points)
        np.add.at(of_vertices, mesh.faces, of_faces[:, None])
        normals = of_faces[canvas.face] if faceted else canvas.blend(of_vertices[mesh.faces])
        light = abs(normals @ (-0.35, 0.45, 0.82)) / np.linalg.norm(normals, axis=1).clip(1e-30)
        if faults:
            shown = np.where(of_faces[canvas.face, 2:] < 0, INSIDE, shown)
        shown = shown * (0.6 + 0.42 * np.round(10 * light) / 10)[:, None]  # Few shades keep the file small.
    picture = canvas.paint(shown)
    following = np.roll(corners, -1, 1)
    if wires:
        canvas.stroke(picture, corners.reshape(-1, 3), following.reshape(-1, 3), WIRE, 1)
    canvas.stroke(picture, corners[mesh.open], following[mesh.open], *((RED, 2 * FINE) if faults else (INK, FINE)))
    for line in mesh.lines if camera else []:
        points = mesh.points[line] @ turn.T
        canvas.stroke(picture, points[:-1], points[1:], INK, FINE)
    return picture


def legend(limit: float) -> Picture:
    bar = strain_colour(np.round(np.linspace(-8, 8, 170 * FINE)) / 8)
    picture = Image.fromarray(np.tile(bar.astype(np.uint8), (10 * FINE, 1, 1)))
    return row(text(f"{limit:.0%} compressed"), picture, text(f"{limit:.0%} stretched"), gap=8)


def text(words: str) -> Picture:
    picture = Image.new("RGB", (int(FONT.getlength(words)) + 1, 17 * FINE), WHITE)
    ImageDraw.Draw(picture).text((0, 0), words, INK, FONT)
    return picture


def row(*pictures: Picture, gap: int = 24, width: int = 0) -> Picture:
    height = max(picture.height for picture in pictures)
    used = sum(picture.width + gap * FINE for picture in pictures) - gap * FINE
    whole = Image.new("RGB", (max(used, width * FINE), height), WHITE)
    x = (whole.width - used) // 2
    for picture in pictures:
        whole.paste(picture, (x, (height - picture.height) // 2))
        x += picture.width + gap * FINE
    return whole


def column(*pictures: Picture, gap: int = 8) -> Picture:
    return row(*(picture.transpose(Image.TRANSPOSE) for picture in pictures), gap=gap).transpose(Image.TRANSPOSE)


def captioned(panels: dict[str, Picture]) -> Picture:
    """A row with the captions in one line below it."""
    spacer = Image.new("RGB", (1, max(panel.height for panel in panels.values())), WHITE)
    return row(*(column(row(spacer, panel, gap=0), text(words)) for words, panel in panels.items()))


def trimmed(picture: Picture) -> Picture:
    return picture.crop(ImageChops.difference(picture, Image.new("RGB", picture.size, WHITE)).getbbox())


def fitted(picture: Picture, box: tuple[int, int]) -> Picture:
    zoom = FINE * min(box[0] / picture.width, box[1] / picture.height)
    return picture.resize((round(zoom * picture.width), round(zoom * picture.height)), Image.LANCZOS)


def framed(picture: Picture) -> Picture:
    ImageDraw.Draw(picture).rectangle([0, 0, picture.width - 1, picture.height - 1], outline=WIRE, width=FINE)
    return picture


def save(picture: Picture, path: Path) -> None:
    border = 8 * FINE
    whole = Image.new("RGB", (picture.width + 2 * border, picture.height + 2 * border), WHITE)
    whole.paste(picture, (border, border))
    small = whole.reduce(FINE).quantize(96, Image.FASTOCTREE)
    # The ground must stay pure white, though it shares its entry with the palest tints.
    palette = np.array(small.getpalette()).reshape(-1, 3)
    palette[small.getpixel((0, 0))] = WHITE
    small.putpalette(palette.ravel().tolist())
    small.save(path, optimize=True)
