"""The page as a file: whole in itself, the same each time, and safe with any names in it."""

import json
import select
import socket
import unittest

from models import obj_of, three_plates, two_halves
from page_case import GIVEN, PAGE, READ, PageCase, middle, warm

MARKUP = "</script><img/src=x/onerror=document.title='run'><!--<script>\\\"&amp;"
REPORT_TAG = '<script type="application/json" id="run-report">'


class File(PageCase):
    def test_names_stay_text(self) -> None:
        plates = three_plates()
        plates[0].statements = f"g group{MARKUP}\nusemtl é{MARKUP}"
        name = f"{MARKUP.replace('/src=x/', ' src=x ')}.obj"
        report = self.show(GIVEN + PAGE, f"mtllib {MARKUP}.mtl\n" + obj_of(plates), name=name)
        self.mouse("model", middle(warm(self.look()["model"]))).perform()
        self.assertIn(f"group group{MARKUP} · material é{MARKUP}", self.text("#readout"))
        self.assertEqual(self.text("h1"), name.split("/")[-1])
        self.assertEqual(self.driver.title, self.text("h1") + " – Seamline")
        self.assertIn("<img", " ".join(report["warnings"]))
        self.assertEqual(self.texts("#warnings li"), report["warnings"])
        self.find("#graph .node").click()
        self.assertIn(name, self.texts("#node td"))
        self.assertEqual(self.driver.execute_script("return document.images.length"), 0)

    def test_the_policy_allows_no_request_and_no_other_script(self) -> None:
        self.show(GIVEN + PAGE, obj_of(three_plates()))
        self.assertEqual(self.console_errors(), [])
        self.assertLessEqual(self.requests(), {self.page.as_uri(), "data:,"})
        with socket.create_server(("127.0.0.1", 0)) as server:
            refused = self.driver.execute_async_script("""
                const [url, done] = arguments;
                const refused = [];
                document.addEventListener('securitypolicyviolation',
                                          event => refused.push(event.effectiveDirective) === 3 && done(refused));
                fetch(url).catch(() => {});
                new Image().src = url;
                document.body.append(Object.assign(document.createElement('script'), {text: 'document.title = 1'}));
                """, f"http://127.0.0.1:{server.getsockname()[1]}/")
            self.assertCountEqual(refused, ["connect-src", "img-src", "script-src-elem"])
            self.assertEqual(select.select([server], [], [], 0)[0], [])
        self.assertNotEqual(self.console_errors(), [])
        self.requests()

    def test_only_the_report_in_it_differs_between_runs(self) -> None:
        starts = []
        self.page = self.folder / "out/pages/other.html"
        for threads in ("1", "2"):
            report = self.run_graph(GIVEN + '<write.report in="flat" path="pages/other.html"/>', two_halves(80),
                                    "--threads", threads)
            start, rest = self.page.read_text().split(REPORT_TAG)
            self.assertEqual(json.loads(rest.removesuffix("</script>\n</body>\n</html>\n")), report)
            starts.append(start)
        self.assertTrue(starts[0] == starts[1])
        self.assertRegex(starts[0], "<!--\nthree.js\nCopyright.*three.js authors\n\n Permission is hereby granted")

    def test_tabs_that_no_longer_fit_are_left_out(self) -> None:
        nodes = READ + """<flatten.given id="net" in="mesh"/> <layout.allowance id="sew" in="net" width="2mm"/>
            <layout.atlas id="flat" in="sew" effort="low"/>"""
        self.show(nodes + PAGE, obj_of(three_plates()))
        self.assertIn("page: the page shows no tabs or allowances", self.text("#warnings"))
        self.assertIn("unit square", self.text("#layout-size"))


if __name__ == "__main__":
    unittest.main()
