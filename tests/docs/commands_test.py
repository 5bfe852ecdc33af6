"""Runs the manual's commands as they are written, in a scratch folder for each page."""

import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from manual_page import BUILD, SOURCE, Page, pages_in

SKIPPED_PAGES = {"docs/benchmarks.md": "They take long, and need other programs and meshes."}

# By how the command starts.
SKIPPED = {
    "./bootstrap": "It installs packages, builds, and runs this test.",
    ".ci/": "It does the same.",
    "ctest --test-dir build ": "It runs this test and its like.",
    "cmake -B build ": "It takes a whole build. tests/platform/from_clone.sh does that.",
    "cpack ": "The tests of Install do it.",
    "sudo apt-get ": "It changes the system.",
    "sbatch ": "It needs a cluster. The tests of Shards run the script.",
    "CC=clang CXX=clang++ cmake -B build/fuzz ": "The fuzzers take a build of their own.",
    "cmake --build build/fuzz ": "The same.",
    "build/fuzz/": "It runs for ten minutes.",
    "NODE_PATH=/usr/share/nodejs eslint ": ".ci/run does it.",
    "docs/tools/": "It writes into the source tree.",
}

# In place of the reader's own model: a tub, which every graph is soon done with.
STAND_IN = """<graph version="1">
  <generate.cone id="tub" diameter="70mm" top-diameter="50mm" height="60mm" segments="18" closed="true"/>
  <write.mesh in="tub" path="model.obj"/>
</graph>"""


def make_stand_ins(folder: Path) -> None:
    (folder / "tub.xml").write_text(STAND_IN)
    for words in (["tub.xml"], ["atlas", "out/model.obj", "--only", "layout.glb"]):
        subprocess.run([BUILD / "bin/seamline", "run", *words, "--quiet"], cwd=folder, check=True)
    for place in ("files", "files/meshes"):
        (folder / place).mkdir()
        shutil.copy(folder / "out/model.obj", folder / place / "model.obj")
        shutil.copy(folder / "out/layout.glb", folder / place / "model.glb")


def like_a_checkout(folder: Path, stand_ins: Path) -> None:
    shutil.copytree(stand_ins, folder)
    shutil.copytree(SOURCE / "docs/examples", folder / "docs/examples")
    (folder / "build").mkdir()
    for name in ("bin", "include", "share", "cmake_install.cmake"):
        (folder / "build" / name).symlink_to(BUILD / name)


class Commands(unittest.TestCase):
    def run_page(self, page: Page, folder: Path) -> int:
        """Returns how many commands it ran."""
        commands = [(line, text) for line, text in page.commands() if not text.startswith(tuple(SKIPPED))]
        environment = {**os.environ, "HOME": str(folder), "PATH": f"{BUILD}/bin:{os.environ['PATH']}"}
        for line, command in commands:
            with self.subTest(f"{page.name}:{line}"):
                done = subprocess.run(["bash", "-e", "-o", "pipefail", "-c", command], cwd=folder, env=environment,
                                      stdin=subprocess.DEVNULL, capture_output=True, text=True, check=False)
                self.assertEqual(done.returncode, 0, f"\n{command}\n{done.stderr[-2000:]}{done.stdout[-2000:]}")
        return len(commands)

    def test_every_command_ends_with_status_0(self) -> None:
        scratch = Path(self.enterContext(tempfile.TemporaryDirectory()))
        make_stand_ins(scratch)
        count = 0
        for page in pages_in(SOURCE):
            if page.name not in SKIPPED_PAGES:
                like_a_checkout(scratch / page.path.stem, scratch / "files")
                count += self.run_page(page, scratch / page.path.stem)
        self.assertGreater(count, 50)


if __name__ == "__main__":
    unittest.main()
