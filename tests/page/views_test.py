"""The model and the layout: what they show, and how they answer the pointer."""

import cmath
import unittest

import numpy as np
from PIL import Image  # type: ignore
from selenium.webdriver.common.keys import Keys

from browser import set_window
from models import Plate, cube, obj_of, three_plates, two_halves
from page_case import GIVEN, PAGE, READ, VIEWS, PageCase, Pixels, cold, middle, neutral, usual_colour, warm


def plate_masks(pixels: Pixels) -> dict[str, Pixels]:
    return {"A": warm(pixels), "B": cold(pixels), "C": neutral(pixels)}


class Views(PageCase):
    def test_pointing_in_one_view_lights_the_piece_in_the_other(self) -> None:
        self.show(GIVEN + PAGE, obj_of(three_plates()))
        before = self.look()
        masks = {view: plate_masks(before[view]) for view in VIEWS}
        for here, there in (VIEWS, VIEWS[::-1]):
            for name, strain in (("A", "22.5% stretched"), ("B", "41.4% compressed"), ("C", "no strain")):
                self.mouse(here, middle(masks[here][name])).perform()
                others = [mask for other, mask in masks[there].items() if other != name]
                self.assert_lit(before[there], self.look()[there], masks[there][name], others)
                self.assertRegex(self.text("#readout"), f"^Piece {name} · 2 triangles · 400 mm², 33.3%.*{strain}")
                self.assertIn(f"Face {1 + 'ABC'.index(name)} of the input", self.text("#readout"))
        self.point_away()
        after = self.look()
        for view in VIEWS:
            np.testing.assert_array_equal(after[view], before[view])

    def test_a_click_keeps_a_piece_lit_and_it_shows_through_the_model(self) -> None:
        behind = Plate((-6, -4), (70, 0), 1.5, side=10, depth=20)
        self.show(GIVEN + PAGE, obj_of([Plate((0, 0), (0, 0), side=80), behind]))
        before = self.look()
        self.assertEqual(warm(before["model"]).sum(), 0)
        self.mouse("layout", middle(warm(before["layout"]))).click().perform()
        self.point_away()
        through = self.look()["model"]
        self.assertGreater((through[..., 0] - through[..., 2] > 60).sum(), 500)
        self.assertIn("Piece B", self.text("#readout"))
        self.mouse().send_keys(Keys.ESCAPE).perform()
        self.assertNotIn("Piece B", self.text("#readout"))

    def test_nothing_is_mirrored_whatever_the_place_and_size(self) -> None:
        for scale, offset in ((1, 1e10), (1e-9, 0), (1e9, 0)):
            self.show(GIVEN + PAGE, obj_of(three_plates(), scale, offset))
            seen = self.look()
            a, b, c = map(middle, plate_masks(seen["layout"]).values())
            self.assertLess(abs((b - c) / (a - c) - (60 + 40j) / 60), 0.02)
            self.assertLess(abs(cmath.phase(a - c)), 0.02)
            a, b, c = map(middle, plate_masks(seen["model"]).values())
            self.assertAlmostEqual(cmath.phase((c - a) / (b - a)), cmath.pi / 2, delta=0.2)

    def test_the_three_modes(self) -> None:
        self.show(GIVEN + PAGE + '<write.preview in="flat"/>', obj_of(three_plates()))
        strain = self.look()
        masks = {view: plate_masks(strain[view]) for view in VIEWS}
        self.assertEqual((strain["model"].max(axis=2) < 40).sum(), 0, "a boundary is drawn as a seam")
        self.assertRegex(self.text("#legend"), "50% compressed.*50% stretched.*Worst: 41.4%")
        preview = np.asarray(Image.open(self.folder / "out/preview.png").convert("RGB")).astype(int)
        for name, mask in plate_masks(preview).items():
            np.testing.assert_allclose(usual_colour(strain["layout"], masks["layout"][name]),
                                       usual_colour(preview, mask), atol=1)

        self.press("Checkerboard")
        self.assertIn("Squares of 2 mm", self.text("#legend"))
        checker = self.look()
        for view in VIEWS:
            for name, stretch in (("A", 1.5 ** 0.5), ("B", 0.5 ** 0.5), ("C", 1)):
                dark = checker[view][..., 0] < 170
                self.assertAlmostEqual(dark[masks[view][name]].mean(), 0.5, delta=0.1)
                steps = (dark[:, 1:] != dark[:, :-1]) & masks[view][name][:, 1:] & masks[view][name][:, :-1]
                rows = masks[view][name].sum(axis=1)
                self.assertAlmostEqual(np.median(steps.sum(axis=1)[rows > 0.9 * rows.max()]), 10 * stretch, delta=1.5)

        self.press("Pieces")
        self.assertIn("3 pieces", self.text("#legend"))
        pieces = self.look()
        hues = {view: [usual_colour(pieces[view], mask) for mask in masks[view].values()] for view in VIEWS}
        for i, on_model in enumerate(hues["model"]):
            gaps = [np.linalg.norm(on_model / on_model.sum() - flat / flat.sum()) for flat in hues["layout"]]
            self.assertEqual([gap < 0.02 for gap in gaps], [k == i for k in range(3)])

        self.press("Strain")
        np.testing.assert_array_equal(self.look()["layout"], strain["layout"])

    def test_orbit_pan_zoom_and_reset(self) -> None:
        self.show(GIVEN + PAGE, obj_of(three_plates()))
        first = self.look()
        start = {view: middle(warm(first[view])) for view in VIEWS}
        self.mouse("model", 130 - 30j).click_and_hold().move_by_offset(-90, 0).release().perform()
        self.mouse("layout", 30 - 30j).click_and_hold().move_by_offset(-40, 20).release().perform()
        moved = self.look()
        self.assertLess(warm(moved["model"]).sum(), 0.7 * warm(first["model"]).sum())
        self.assertLess(abs(middle(warm(moved["layout"])) - start["layout"] - (-40 - 20j)), 2)
        self.mouse("model", middle(cold(moved["model"]))).perform()
        self.assertIn("Piece B", self.text("#readout"))

        box, at = self.box("#layout"), middle(cold(moved["layout"]))
        self.driver.execute_cdp_cmd("Input.dispatchMouseEvent", {
            "type": "mouseWheel", "x": box["left"] + at.real, "y": box["top"] - at.imag, "deltaX": 0, "deltaY": -150})
        self.point_away()
        zoomed = cold(self.look()["layout"])
        self.assertGreater(zoomed.sum(), 1.5 * cold(moved["layout"]).sum())
        self.assertLess(abs(middle(zoomed) - at), 2)

        for view in VIEWS:
            self.mouse().click(self.find(f"#{view}-reset")).perform()
            np.testing.assert_array_equal(self.look()[view], first[view])
        self.find("#model").send_keys(Keys.SHIFT, Keys.ARROW_RIGHT)
        self.assertLess(abs(middle(warm(self.look()["model"])) - start["model"] - 30), 2)

    def test_any_axis_can_point_up(self) -> None:
        self.show(GIVEN + PAGE, obj_of([Plate((0, 0), (0, 0), 1.2), Plate((0, 0), (30, 0), 0.75, depth=50)]))
        for button, upright in (("Y up", False), ("Z up", True), ("X up", False)):
            seen = self.look()["model"]
            self.assertGreater(seen[:8, :8].min(), 200, "the ground is not pale")
            along_z = middle(warm(seen)) - middle(cold(seen))
            self.assertEqual(along_z.imag > 0 and abs(along_z.real) < 3, upright)
            self.press(button)

    def test_the_model_starts_with_the_readers_up(self) -> None:
        nodes = GIVEN.replace("<read.mesh ", '<read.mesh up="z" ')
        self.show(nodes + PAGE, obj_of([Plate((0, 0), (0, 0), 1.2), Plate((0, 0), (30, 0), 0.75, depth=50)]))
        seen = self.look()["model"]
        self.assertEqual(self.text("#model-up"), "Z up")
        self.assertGreater((middle(warm(seen)) - middle(cold(seen))).imag, 0)

    def test_sheets_tabs_and_printed_names(self) -> None:
        nodes = READ + """<prepare.mend id="mend" in="mesh"/> <flatten.given id="net" in="mend"/>
            <layout.allowance id="sew" in="net" width="10mm"/> <layout.nest id="flat" in="sew" page="A6"/>
            <write.cutter in="flat" cut-files="pieces"/>"""
        self.show(nodes + PAGE, obj_of([Plate((70 * i, 0), (99 * i, 0), side=55) for i in range(9)]))
        self.assertIn("9 sheets of 105 × 148 mm", self.text("#layout-size"))
        seen = self.look()["layout"]
        paper = (seen == 255).all(axis=2)
        rows = np.flatnonzero(np.diff(paper.sum(axis=1) > 16)).reshape(-1, 2)
        self.assertEqual(len(rows), 3)
        self.assertGreater((abs(seen - (104, 112, 124)).max(axis=2) < 60)[rows[0, 0] + 3:rows[0, 1] - 3].sum(), 300)
        last = (seen.max(axis=2) - seen.min(axis=2) > 40) & (np.arange(len(seen)) > rows[2, 0])[:, None]
        self.mouse("layout", middle(last)).perform()
        self.assertRegex(self.text("#readout"), "^Piece J · sheet 9")
        self.assertTrue((self.folder / "out/cut-J.svg").exists())

    def test_seams_are_drawn_on_the_model(self) -> None:
        self.show(READ + '<unfold.mst id="flat" in="mesh"/>' + PAGE, cube())
        self.assertEqual(self.texts("#key li"), ["Seam"])
        self.assertGreater((self.look()["model"].max(axis=2) < 40).sum(), 200)

    def test_a_narrow_window_and_fingers(self) -> None:
        self.show(GIVEN + PAGE, obj_of(three_plates()))
        set_window(self.driver, 380, 800)
        self.screen()
        self.assertLess(self.box("#model")["bottom"], self.box("#layout")["top"])
        self.assertLessEqual(self.driver.execute_script("return document.documentElement.scrollWidth"), 380)

        def touch(kind: str, *fingers: complex) -> None:
            box = self.box("#layout")
            points = [{"x": box["left"] + at.real, "y": box["top"] - at.imag} for at in fingers]
            self.driver.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

        before = cold(self.look()["layout"])
        at = middle(before)
        touch("touchStart", at - 20, at + 20)
        touch("touchMove", at - 30, at + 30)
        touch("touchEnd")
        self.assertAlmostEqual(cold(self.look()["layout"]).sum() / before.sum(), 1.5 ** 2, delta=0.3)
        touch("touchStart", at)
        touch("touchEnd")
        self.screen()
        self.assertIn("Piece B", self.text("#readout"))

    def test_a_hundred_thousand_faces(self) -> None:
        self.show(GIVEN + PAGE, two_halves(224))
        self.assertIn("100,352 triangles", self.text("#summary"))
        self.assertLess(self.page.stat().st_size, 3e6)
        before = self.look()
        for here, there, lit, other, name in ((*VIEWS, warm, cold, "A"), (*VIEWS[::-1], cold, warm, "B")):
            self.mouse(here, middle(lit(before[here]))).perform()
            self.assert_lit(before[there], self.look()[there], lit(before[there]), [other(before[there])])
            self.assertIn(f"Piece {name} · 50,176 triangles", self.text("#readout"))


if __name__ == "__main__":
    unittest.main()
