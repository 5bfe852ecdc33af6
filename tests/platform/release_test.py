"""What was written against a release, or stored by it, still works. Each release has a folder beside this file.

    release_test.py --freeze FOLDER    records the interface of $SEAMLINE, and what it stores, from FOLDER/dome.obj
"""

import csv
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any

SEAMLINE = os.environ["SEAMLINE"]
RELEASES = sorted(Path(__file__).resolve().parent.glob("release-*"))
BATCH = ["batch", "flatten", "dome.obj", "--only", "layout.obj", "-o", "batch"]
CACHED = ["run", "flatten", "dome.obj", "--only", "layout.obj", "--cache", "cache"]


def seamline(folder: Path, *arguments: str | Path) -> str:
    done = subprocess.run([SEAMLINE, *arguments], cwd=folder, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise AssertionError(f"{arguments} ends with status {done.returncode}: {done.stderr}")
    return done.stdout


def read(file: Path) -> Any:
    return json.loads(file.read_text())


def columns_of(table: Path) -> set[str]:
    return set(next(csv.reader(table.read_text().splitlines())))


def run(folder: Path, graph: str | Path) -> Any:
    seamline(folder, "run", graph, "dome.obj", "--size", "150mm", "-o", Path(graph).stem)
    return read(folder / Path(graph).stem / "report.json")


def declared(entry: Any) -> list[str]:
    """A later release may add to all of these, but it may require nothing new."""
    needs = [port["name"] for port in entry["ports"] if not port["optional"]]
    needs += [parameter["name"] for parameter in entry["parameters"] if parameter["required"]]
    facts = [f"kind {entry.get('kind')} output {entry.get('output')}", "needs " + ",".join(sorted(needs))]
    facts += [f"port {port['name']} {port['stage']} {port['many']}" for port in entry["ports"]]
    for parameter in entry["parameters"]:
        keys = ("type", "list", "min", "max")
        facts.append(" ".join([parameter["name"], *(f"{key}={parameter[key]}" for key in keys if key in parameter)]))
        facts += [f"{parameter['name']} takes {choice}" for choice in parameter.get("choices", [])]
    return [f"{entry['name']}: {fact}" for fact in facts]


def reported(graph: str, report: Any) -> list[str]:
    facts = [f"{graph}: report {key}" for key in report]
    facts += [f"{graph}: {group} {name}" for group in ("files", "measures") for name in report[group]]
    for node in report["nodes"]:
        facts += [f"{graph}: node {node['id']}", *(f"report: node {key}" for key in node)]
        facts += [f"{node['type']}: figure {name}" for name in node["figures"]]
    return facts


def interface(folder: Path) -> set[str]:
    """A line for each thing that a graph or a script can rely on."""
    listed = json.loads(seamline(folder, "list", "--json"))
    facts = [fact for entry in listed["nodes"] + listed["graphs"] for fact in declared(entry)]
    for graph in listed["graphs"]:
        facts += reported(graph["name"], run(folder, graph["name"]))
    commands = re.findall(r"^  ([a-z][a-z-]+) ", seamline(folder, "--help").lower().split("subcommands")[1], re.M)
    for command in commands:
        flags = re.findall(r"^ +(?:(-\w), *)?(--[a-z-]+)", seamline(folder, command, "--help"), re.M)
        facts += [f"command {command}: {flag}" for pair in flags for flag in pair if flag]
    return set(facts)


def freeze(release: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        shutil.copy(release / "dome.obj", scratch)
        (release / "interface.txt").write_text("".join(fact + "\n" for fact in sorted(interface(Path(scratch)))))
    for shard in ("1/2", "2/2"):
        seamline(release, *BATCH, "--shard", shard)
    seamline(release, *CACHED)
    shutil.rmtree(release / "out")


class Releases(unittest.TestCase):
    def copies(self) -> list[Path]:
        scratch = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.assertTrue(RELEASES)
        return [shutil.copytree(release, scratch / release.name) for release in RELEASES]

    def test_node_types_parameters_flags_and_reports_only_grow(self) -> None:
        copies = self.copies()
        today = interface(copies[0])
        for release in copies:
            frozen = set((release / "interface.txt").read_text().splitlines())
            self.assertIn("command run: --time-limit", frozen)
            self.assertEqual(sorted(frozen - today), [])

    def test_copied_graphs_run_with_their_parts_and_without(self) -> None:
        for release in self.copies():
            frozen = (release / "interface.txt").read_text().splitlines()
            graphs = sorted((release / "graphs").glob("*.xml"))
            self.assertGreaterEqual(len(graphs), 8)
            for graph in [*graphs, *(Path(shutil.copy(graph, release)) for graph in graphs)]:
                with self.subTest(graph=graph):
                    report = run(release, graph)
                    promised = {fact for fact in frozen if re.match(rf"{graph.stem}: (files|measures|node) ", fact)}
                    self.assertEqual(promised - set(reported(graph.stem, report)), set())
                    self.assertEqual((report["measures"]["flipped"], report["measures"]["overlapping"]), (0, 0))

    def test_a_copy_takes_the_parts_beside_it_first(self) -> None:
        release = self.copies()[0]
        part = release / "graphs/parts/result.xml"
        part.write_text(part.read_text().replace("preview.png", "mine.png"))
        self.assertIn("mine.png", run(release, "graphs/flatten.xml")["files"])

    def test_todays_graphs_run_when_copied_alone(self) -> None:
        folder = self.copies()[0]
        graphs = sorted((Path(SEAMLINE).parents[1] / "share/seamline/graphs").glob("*.xml"))
        self.assertGreaterEqual(len(graphs), 8)
        for graph in graphs:
            shutil.copy(graph, folder / f"my-{graph.name}")
            self.assertEqual(run(folder, f"my-{graph.name}")["measures"], run(folder, graph.stem)["measures"])

    def test_a_stored_batch_merges_and_goes_on(self) -> None:
        for release in self.copies():
            before = read(release / "batch/summary.json")["meshes"]
            columns = columns_of(release / "batch/summary.csv")
            seamline(release, "merge", "batch", "-o", "merged")
            self.assertEqual(read(release / "merged/summary.json")["meshes"], before)
            (release / "batch/dome/notes.txt").write_text("mine")
            seamline(release, *BATCH)
            after = read(release / "batch/summary.json")["meshes"]
            self.assertLessEqual(set(before[0]), set(after[0]))
            self.assertEqual((after[0]["folder"], after[0]["outcome"]), ("dome", "done"))
            self.assertLessEqual(columns, columns_of(release / "batch/summary.csv"))
            self.assertEqual(sorted(os.listdir(release / "batch/dome")), ["layout.obj", "notes.txt", "report.json"])

    def test_a_stored_cache_opens_and_gives_todays_result(self) -> None:
        for release in self.copies():
            stored = set(os.listdir(release / "cache"))
            self.assertTrue(stored)
            seamline(release, *CACHED[:-2], "-o", "plain")
            for _ in range(2):
                seamline(release, *CACHED)
                self.assertEqual(read(release / "out/report.json")["warnings"], [])
                self.assertEqual((release / "out/layout.obj").read_text(), (release / "plain/layout.obj").read_text())
            self.assertTrue(any(node.get("cached") for node in read(release / "out/report.json")["nodes"]))
            self.assertLessEqual(stored, set(os.listdir(release / "cache")))


if __name__ == "__main__":
    if sys.argv[1:2] == ["--freeze"]:
        freeze(Path(sys.argv[2]).resolve())
    else:
        unittest.main()
