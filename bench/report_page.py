#!/usr/bin/env python3
"""Times write.report on a torus of each given size, and its page in headless Chromium with WebGL in software.

Times in the browser run until a frame has been drawn, and include the driver's own calls. All are medians.
It needs chromium, chromium-driver and python3-selenium.
"""

import argparse
import json
import os
import shutil
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from selenium import webdriver
from selenium.webdriver.chrome.service import Service

from harness import markdown, measures, meshes, shapes

GRAPH = """<graph version="1">
  <read.mesh id="mesh" path="${input}"/> <prepare.mend id="mend" in="mesh"/> <cut.topology id="seams" in="mend"/>
  <flatten.bff id="flat" in="seams"/> <layout.pack id="packed" in="flat"/> <write.report id="page" in="packed"/>
</graph>"""
FLAGS = ["--headless", "--window-size=1400,1000", "--use-angle=swiftshader", "--enable-unsafe-swiftshader",
         "--disable-gpu-compositing", "--disable-quic", "--no-first-run", "--disable-background-networking",
         "--disable-component-update", "--disable-sync", "--disable-dev-shm-usage"]
# Reading a pixel waits for all that WebGL has been asked to draw.
UNTIL_DRAWN = """const wait = () => requestAnimationFrame(() => setTimeout(() => {
    if (document.readyState !== 'complete') return wait();
    for (const canvas of document.querySelectorAll('.view .piece')) {
        const gl = canvas.getContext('webgl');
        gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
    }
    arguments[0]();
}));
wait()"""


def start_chromium() -> Any:
    options = webdriver.ChromeOptions()
    options.arguments.extend(FLAGS + (["--no-sandbox"] if os.geteuid() == 0 else []))
    return webdriver.Chrome(service=Service(shutil.which("chromedriver") or "chromedriver"), options=options)


def time_page(driver: Any, page: Path) -> dict[str, float]:
    def timed(action: Callable[[], object]) -> float:
        start = time.perf_counter()
        action()
        driver.execute_async_script(UNTIL_DRAWN)
        return 1000 * (time.perf_counter() - start)

    def mouse(kind: str, x: float, y: float, buttons: int = 0) -> float:
        event = {"type": kind, "x": x, "y": y, "buttons": buttons, "button": "left" if buttons else "none"}
        return timed(lambda: driver.execute_cdp_cmd("Input.dispatchMouseEvent", event))

    times = {"Loading, to the first frame": timed(lambda: driver.get(page.as_uri()))}
    box = driver.find_element("id", "model").rect
    x, y = box["x"] + box["width"] / 4, box["y"] + box["height"] / 2
    times["Lighting the piece for the first time"] = mouse("mouseMoved", x, y)
    if not driver.find_element("id", "readout").text.startswith("Piece"):
        raise RuntimeError("the pointer has missed the torus")
    times["Pointing within it"] = mouse("mouseMoved", x + 3, y)
    mouse("mouseMoved", 1, 1)
    times["Coming back to it"] = mouse("mouseMoved", x, y)
    mouse("mouseMoved", x, box["y"] + 5)
    mouse("mousePressed", x, box["y"] + 5, 1)
    times["A frame while turning the model"] = mouse("mouseMoved", x + 20, box["y"] + 5, 1)
    mouse("mouseReleased", 1, 1, 1)
    return {f"{name}, ms": value for name, value in times.items()}


def measure(seamline: str, face_count: int, runs: int, folder: Path) -> list[dict[str, float]]:
    meshes.write_ply(folder / "torus.ply", *shapes.torus(face_count))
    (folder / "graph.xml").write_text(GRAPH)
    page = folder / "out/report.html"
    found = []
    for _ in range(runs):
        subprocess.run([seamline, "run", str(folder / "graph.xml"), str(folder / "torus.ply"), "-o", str(page.parent),
                        "--quiet"], check=True)
        seconds = json.loads(page.with_suffix(".json").read_text())["nodes"][-1]["seconds"]
        found.append({"Writing, ms": 1000 * seconds, "The file, MB": page.stat().st_size / 1e6})
    with start_chromium() as driver:
        return [one | time_page(driver, page) for one in found]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("faces", nargs="*", type=int, default=[100_000, 1_000_000])
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--seamline", default=Path(__file__).resolve().parent.parent / "build/bin/seamline")
    args = parser.parse_args()

    columns = []
    for face_count in args.faces:
        with tempfile.TemporaryDirectory() as folder:
            found = measure(str(args.seamline), face_count, args.runs, Path(folder))
        columns.append({key: measures.rounded(statistics.median(one[key] for one in found), 2) for key in found[0]})
    print(markdown.table(["Page", *(f"{count:,} faces" for count in args.faces)],
                         [[key, *(column[key] for column in columns)] for key in columns[0]]))


if __name__ == "__main__":
    main()
