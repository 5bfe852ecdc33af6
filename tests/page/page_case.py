"""Runs the program as a user does, opens its page, and judges the views by screenshots."""

import io
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image  # type: ignore
from selenium.webdriver import ActionChains
from selenium.webdriver.common.by import By

from browser import load, set_window, start_chromium

Pixels = Any  # An array of rows, columns and channels; or a mask without the channels.

VIEWS = ("model", "layout")
READ = '<read.mesh id="mesh" path="${input}"/>'
GIVEN = READ + '<flatten.given id="flat" in="mesh"/>'
PAGE = '<write.report id="page" in="flat"/>'


def warm(pixels: Pixels) -> Pixels:
    """Stretched."""
    return (pixels[..., 0] - pixels[..., 2] > 60) & (pixels[..., 0] - pixels[..., 1] > 30)


def cold(pixels: Pixels) -> Pixels:
    """Compressed."""
    return (pixels[..., 2] - pixels[..., 0] > 50) & (pixels[..., 2] - pixels[..., 1] > 15)


def neutral(pixels: Pixels) -> Pixels:
    return (abs(pixels[..., 0] - pixels[..., 2] - 11) <= 3) & (abs(pixels[..., 0] - pixels[..., 1] - 2) <= 1)


def yellow(pixels: Pixels) -> Pixels:
    return (pixels[..., 0] > 230) & (abs(pixels[..., 1] - 180) < 30) & (pixels[..., 2] < 60)


def magenta(pixels: Pixels) -> Pixels:
    return (abs(pixels - (255, 0, 220)) < 8).all(axis=2)


def middle(mask: Pixels) -> complex:
    """As x + iy, with y upwards as in a layout."""
    rows, columns = np.nonzero(mask)
    assert len(rows) > 10, "the view does not show this"
    return complex(np.median(columns), -np.median(rows))


def usual_colour(pixels: Pixels, mask: Pixels) -> Pixels:
    return np.median(pixels[mask], axis=0)


class PageCase(unittest.TestCase):
    """Each test also fails on an error in the console, and on a request for anything but the page."""

    webgl = True
    driver: Any

    @classmethod
    def setUpClass(cls) -> None:
        cls.driver = start_chromium(cls.webgl)
        cls.addClassCleanup(cls.driver.quit)
        cls.driver.get("about:blank")
        cls.driver.get_log("performance")

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.page = self.folder / "out/report.html"
        set_window(self.driver, 1000, 640)

    def tearDown(self) -> None:
        self.assertEqual(self.console_errors(), [])
        self.assertLessEqual(self.requests(), {self.page.as_uri(), "data:,"})

    def console_errors(self) -> list[str]:
        return [entry["message"] for entry in self.driver.get_log("browser") if entry["level"] == "SEVERE"]

    def requests(self) -> set[str]:
        events = [json.loads(entry["message"])["message"] for entry in self.driver.get_log("performance")]
        return {event["params"]["request"]["url"] for event in events if event["method"] == "Network.requestWillBeSent"}

    def run_graph(self, nodes: str, obj: str, *flags: str, name: str = "model.obj", status: int = 0) -> Any:
        """Returns the report."""
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_text(obj, encoding="utf-8")
        (self.folder / "graph.xml").write_text(f'<graph version="1">{nodes}</graph>')
        done = subprocess.run([os.environ["SEAMLINE"], "run", "graph.xml", name, "-o", "out", *flags], cwd=self.folder,
                              capture_output=True, text=True, errors="replace", check=False)
        self.assertEqual(done.returncode, status, done.stderr)
        return json.loads((self.folder / "out/report.json").read_text())

    def show(self, nodes: str, obj: str, name: str = "model.obj", status: int = 0) -> Any:
        report = self.run_graph(nodes, obj, name=name, status=status)
        self.open()
        return report

    def open(self) -> None:
        self.point_away()
        load(self.driver, self.page)

    def find(self, selector: str) -> Any:
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def texts(self, selector: str) -> list[str]:
        """Of what is displayed."""
        return list(self.driver.execute_script(
            "return [...document.querySelectorAll(arguments[0])].filter(e => e.checkVisibility())"
            ".map(e => e.textContent)", selector))

    def text(self, selector: str) -> str:
        return " ".join(self.texts(selector))

    def press(self, words: str) -> None:
        self.mouse().click(self.driver.find_element(By.XPATH, f"//button[text()='{words}']")).perform()

    def box(self, selector: str) -> dict[str, int]:
        found = self.driver.execute_script("return document.querySelector(arguments[0]).getBoundingClientRect()",
                                           selector)
        return {side: round(value) for side, value in found.items() if side != "toJSON"}

    def screen(self) -> Pixels:
        self.driver.execute_async_script("requestAnimationFrame(arguments[0])")
        return np.asarray(Image.open(io.BytesIO(self.driver.get_screenshot_as_png())).convert("RGB")).astype(int)

    def look(self) -> dict[str, Pixels]:
        """What each view shows."""
        screen = self.screen()
        boxes = {view: self.box(f"#{view}") for view in VIEWS}
        return {view: screen[box["top"]:box["bottom"], box["left"]:box["right"]] for view, box in boxes.items()}

    def mouse(self, view: str = "", at: complex = 0) -> Any:
        """Actions to perform, which start with a move to a place in a view if one is given."""
        actions: Any = ActionChains(self.driver, duration=0)  # type: ignore
        if view:
            box = self.box(f"#{view}")
            actions.w3c_actions.pointer_action.move_to_location(box["left"] + int(at.real), box["top"] - int(at.imag))
            actions.w3c_actions.key_action.pause()
        return actions

    def point_away(self) -> None:
        actions = self.mouse()
        actions.w3c_actions.pointer_action.move_to_location(2, 2)
        actions.perform()

    def assert_lit(self, before: Pixels, after: Pixels, lit: Pixels, others: list[Pixels]) -> None:
        """The lit piece keeps the colour that the legend explains and gets a yellow outline, and the others fade."""
        np.testing.assert_array_equal(usual_colour(after, lit), usual_colour(before, lit))
        self.assertGreater(yellow(after).sum(), yellow(before).sum() + 50, "the piece is not lit")
        for other in others:
            ground = usual_colour(before[:8, :8], np.ones((8, 8), bool))
            distances = [np.linalg.norm(usual_colour(pixels, other) - ground) for pixels in (before, after)]
            self.assertLess(distances[1], 0.5 * distances[0], "another piece has not faded")
