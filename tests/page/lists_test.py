"""The run's report on the page. None of it needs WebGL, so the browser has none."""

import itertools
import unittest

from models import cube
from page_case import PAGE, READ, PageCase

NET = READ + """<prepare.mend id="mend" in="mesh"/> <unfold.mst id="net" in="mend"/> <check.layout id="flat" in="net"/>
    <measure.layout id="measure" in="flat" against="mesh"/> <write.obj id="obj" in="flat"/>
    <write.preview id="a-preview-with-an-id-that-is-too-long-for-its-box" in="flat"/>""" + PAGE


class Lists(PageCase):
    webgl = False

    def test_it_says_why_there_are_no_views(self) -> None:
        self.show(NET, cube())
        self.assertIn("no WebGL", self.text("#no-views"))
        self.assertEqual(self.texts("#viewer"), [])
        self.assertEqual(self.text("#warnings"), "None.")
        self.assertEqual(self.text("#mends"), "None was needed.")

    def test_measures_warnings_and_mends(self) -> None:
        report = self.show(NET, cube().replace("f 1 3 4 2", "f 2 4 3 1") + "v 9 9 9\n")
        shown = dict(zip(self.texts("#measures code"), self.texts("#measures td")))
        self.assertEqual(shown.keys(), report["measures"].keys())
        for key, value in report["measures"].items():
            self.assertAlmostEqual(float(shown[key].rstrip("%")), value, delta=1e-8 + 1e-4 * value, msg=key)
        self.assertEqual(self.text("#verdict"), "Done, with 1 warning")
        self.assertEqual(self.texts("#warnings li"), report["warnings"])
        self.assertRegex(self.text("#mends li"), "^turned over .* left out 1 unused vertex")
        self.assertEqual(self.texts("#mends th"), ["dropped_unused_vertices", "turned_faces"])
        self.assertEqual(self.texts("#files span"), report["files"])

    def test_the_graph_has_each_node_with_its_time_and_each_wire(self) -> None:
        nodes = self.show(NET, cube())["nodes"]
        self.assertEqual(self.texts("#graph .type"), [node["type"] for node in nodes])
        for node, words in zip(nodes, self.texts("#graph .seconds")):
            number, unit = words.lstrip("<").split()
            self.assertAlmostEqual(float(number) / {"s": 1, "ms": 1000}[unit], node["seconds"],
                                   delta=1e-4 + 0.01 * node["seconds"])

        # Each wire as the boxes at its two ends, by where they are drawn.
        boxes, wires = self.driver.execute_script("""
            const all = selector => [...document.querySelectorAll(selector)];
            const at = (wire, share) =>
                wire.getPointAtLength(share * wire.getTotalLength()).matrixTransform(wire.getScreenCTM());
            return [all('#graph .node').map(node => node.getBoundingClientRect()),
                    all('#graph .wire').map(wire => [at(wire, 0), at(wire, 1)].map(({x, y}) => [x, y]))];""")

        def touching(x: float, y: float, side: str) -> str:
            (name,) = (node["id"] for node, box in zip(nodes, boxes)
                       if box["left"] < x < box["right"] and abs(box[side] - y) < 8)
            return str(name)

        self.assertCountEqual([(touching(start[0], start[1], "bottom"), touching(end[0], end[1], "top"))
                               for start, end in wires],
                              [(wire["from"], node["id"]) for node in nodes for wire in node["inputs"]])
        self.assertEqual(len(wires), 8)
        for a, b in itertools.combinations(boxes, 2):
            self.assertTrue(a["top"] != b["top"] or a["right"] < b["left"] or b["right"] < a["left"])

        self.driver.find_elements("css selector", "#graph .node")[1].click()
        self.assertRegex(self.text("#node"), "^mend · prepare.mend.*gap0.001%")

    def test_a_cached_node_says_so(self) -> None:
        self.run_graph(NET, cube(), "--cache", "cache")
        nodes = self.run_graph(NET, cube(), "--cache", "cache")["nodes"]
        self.open()
        cached = [node.get("cached", False) for node in nodes]
        self.assertIn(True, cached)
        self.assertEqual([words == "cached" for words in self.texts("#graph .seconds")], cached)


if __name__ == "__main__":
    unittest.main()
