"""A wrong layout must not look fine."""

import unittest

from models import Plate, obj_of, three_plates
from page_case import GIVEN, PAGE, READ, VIEWS, PageCase, magenta, middle, warm

CHECKED = READ + """<prepare.mend id="mend" in="mesh"/> <flatten.given id="given" in="mend"/>
    <check.layout id="flat" in="given"/>""" + PAGE


class Faults(PageCase):
    def assert_alarm(self) -> None:
        """A red band is at the top of the window, also at the end of the page."""
        self.driver.execute_script("scrollTo(0, document.body.scrollHeight)")
        band = self.screen()[:30]
        self.assertGreater((band[..., 0] - band[..., 1] > 120).mean(), 0.6)

    def test_a_sound_layout_has_no_alarm(self) -> None:
        self.show(CHECKED, obj_of(three_plates()))
        self.assertEqual(self.text("#verdict"), "Done: nothing flipped or overlapping")
        self.assertEqual(self.texts("#trouble"), [])
        self.assertEqual(magenta(self.screen()).sum(), 0)

    def test_faults_stand_out_in_every_mode_and_beside_a_lit_piece(self) -> None:
        faulty = [Plate((30, 30), (0, 40), mirrored=True), Plate((60, 0), (30, 80)), Plate((60, 30), (36, 83))]
        self.show(CHECKED, obj_of(three_plates() + faulty), status=4)
        self.assertEqual(self.text("#verdict"), "A limit is missed (status 4)")
        self.assertIn("2 flipped triangles and 4 overlapping triangles", self.text("#reasons"))
        self.assertEqual(self.texts("#key li"), ["Boundary", "Overlapping", "Flipped"])
        first = self.look()
        sound = middle(warm(first["layout"]))
        for mode in ("Checkerboard", "Pieces", "Strain"):
            self.press(mode)
            plain = self.look()
            self.mouse("layout", sound).perform()
            self.assertIn("Piece A", self.text("#readout"))
            for seen in (plain, self.look()):
                for view in VIEWS:
                    self.assertGreater(magenta(first[view]).sum(), 5000)
                    self.assertGreater(magenta(seen[view])[magenta(first[view])].mean(), 0.97)

        stripes = (abs(first["layout"] - (64, 0, 55)) < 8).all(axis=2)
        self.mouse("layout", middle(stripes)).perform()
        self.assertIn("Piece D · 2 flipped", self.text("#readout"))
        self.assert_alarm()

    def test_a_tiny_hidden_fault_shows_though_no_node_looks_for_it(self) -> None:
        speck = Plate((-3, -2), (90, 0), mirrored=True, side=0.02, depth=10)
        self.show(GIVEN + PAGE, obj_of([Plate((0, 0), (0, 0), side=80), speck]))
        self.assertEqual(self.text("#verdict"), "The layout is not valid")
        seen = self.look()
        for view in VIEWS:
            self.assertTrue(15 < magenta(seen[view]).sum() < 150, view)
        self.press("Show me")
        self.assertGreater(magenta(self.look()["layout"]).sum(), 200)
        self.assertIn("Piece B · 2 flipped", self.text("#readout"))
        self.assert_alarm()

    def test_a_missed_limit_is_an_alarm_on_a_valid_layout(self) -> None:
        nodes = READ + '<flatten.given id="net" in="mesh"/> <layout.nest id="flat" in="net" page="A6"/>' + PAGE
        report = self.show(nodes, obj_of([Plate((0, 0), (0, 0), side=300)]), status=4)
        self.assertEqual(self.texts("#reasons li"), report["missed"])
        self.assertEqual(self.texts("#graph .faulty .id"), ["flat"])
        self.assertIn("status 4", self.driver.title)
        self.assert_alarm()

    def test_a_file_that_is_cut_short_says_so(self) -> None:
        self.run_graph(GIVEN + PAGE, obj_of(three_plates()))
        self.page.write_bytes(self.page.read_bytes()[:-200])
        self.open()
        self.assertEqual(self.text("#verdict"), "This page is incomplete")
        self.assert_alarm()


if __name__ == "__main__":
    unittest.main()
