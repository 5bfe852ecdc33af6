"""Holds the direction of dependencies: which folder may include the headers of which. Keeps names of types apart."""

import graphlib
import posixpath
import re
import unittest
from pathlib import Path, PurePosixPath

ROOT = Path(__file__).resolve().parents[2]
SDK = "framework/sdk"
BASE = "framework/base"
GEOMETRY = "framework/geometry"
GRAPH = "framework/graph"
RUNTIME = "framework/runtime"
# Each also has its own headers. A plugin's folder, one with a plugin.cpp, is private to it, and so are those within.
MAY_INCLUDE: dict[str, list[str]] = {
    SDK: [],
    BASE: [SDK],
    GEOMETRY: [SDK, BASE],
    GRAPH: [SDK, BASE],
    RUNTIME: [SDK, BASE, GRAPH],
    "host/templates": [SDK, BASE, GEOMETRY],
    "host": [SDK, BASE, GRAPH, RUNTIME],
    "plugins/common": [SDK, BASE, GEOMETRY],
    "plugins": [SDK, BASE, GEOMETRY, "plugins/common"],
}
# These get only the headers that are installed.
AS_OUTSIDERS = ("host/templates/", *(f"plugins/{folder}/" for folder in
                                     ("common", "cut", "edit", "fit", "flatten", "layout", "unfold")))
SPACE_OR_TYPE = r"^(?:(\}  // namespace|(?:inline )?namespace [\w: ]*\{)|(?:struct|class) (\w+) [^;(]*?\{)"

Tree = dict[str, str]  # The text of each file.


def sources() -> Tree:
    return {file.relative_to(ROOT).as_posix(): file.read_text(encoding="utf-8")
            for top in ("framework", "host", "plugins") for file in (ROOT / top).rglob("*")
            if file.suffix in (".h", ".hpp", ".cpp")}


def layer_of(file: str) -> str:
    return next((layer for layer in MAY_INCLUDE if file.startswith(layer + "/")), "")


def plugin_of(file: str, tree: Tree) -> str:
    return next((str(folder) for folder in PurePosixPath(file).parents if f"{folder}/plugin.cpp" in tree), "")


def included_by(file: str, tree: Tree) -> list[str]:
    folders = [posixpath.dirname(file), "framework", "plugins", "host"]
    folders += [layer + "/include" for layer in (SDK, BASE, GEOMETRY)]
    names = re.findall(r'^\s*#\s*include\s*["<](.*?)[">]', tree[file], re.MULTILINE)
    candidates = [[posixpath.normpath(f"{folder}/{name}") for folder in folders] for name in names]
    return [found for paths in candidates if (found := next((path for path in paths if path in tree), ""))]


def faults_of(tree: Tree) -> list[str]:
    faults = [f"{file} is in no layer" for file in tree if not layer_of(file)]
    uses: dict[str, set[str]] = {}
    for file in filter(layer_of, tree):
        for header in included_by(file, tree):
            own, other = posixpath.dirname(file), posixpath.dirname(header)
            if layer_of(header) not in [layer_of(file), *MAY_INCLUDE[layer_of(file)]]:
                faults.append(f"{file} must not include {header}")
            elif file.startswith(AS_OUTSIDERS) and header.startswith("framework/") and "/include/" not in header:
                faults.append(f"{file} includes {header}, which is not installed")
            elif layer_of(header) == "plugins" and own != other:
                uses.setdefault(own, set()).add(other)
                if plugin_of(header, tree) not in ("", plugin_of(file, tree)):
                    faults.append(f"{file} includes {header}, which is private to its plugin")
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as error:
        faults.append("these include each other: " + ", ".join(sorted(set(error.args[1]))))
    return faults


def clashes_of(tree: Tree) -> list[str]:
    """Tests link several plugins' code into one program, where two types of one name would silently share functions."""
    homes: dict[str, set[str]] = {}
    for file, text in sorted(tree.items()):
        spaces: list[str] = []
        for space, name in re.findall(SPACE_OR_TYPE, text, re.MULTILINE):
            if space:
                spaces = spaces[:-1] if space.startswith("}") else [*spaces, space.split("namespace")[1].strip(" {")]
            elif all(spaces):
                homes.setdefault("::".join([*spaces, name]), set()).add(file)
    return [f"{name} is in {' and '.join(sorted(files))}" for name, files in homes.items() if len(files) > 1]


class Layers(unittest.TestCase):
    def test_no_two_types_have_one_name(self) -> None:
        self.assertEqual(clashes_of(sources()), [])
        one = "namespace s {\nnamespace {\nstruct A {};\n}  // namespace\nclass B {};\n}  // namespace s\n"
        tree = {"a.h": one, "b.h": one, "c.h": one.replace(" s", " t")}
        self.assertEqual(clashes_of(tree), ["s::B is in a.h and b.h"])

    def test_dependencies_point_one_way(self) -> None:
        tree = sources()
        self.assertIn("framework/runtime/runner.h", included_by("host/console.h", tree))
        self.assertEqual(faults_of(tree), [])

    def test_each_kind_of_fault_is_found(self) -> None:
        tree = {"framework/base/a.h": '#include "../graph/b.h"', "framework/graph/b.h": '#include "base/a.h"',
                "framework/more/c.h": "", "plugins/one/plugin.cpp": '#include "two/d.h"\n#include <graph/b.h>',
                "plugins/two/plugin.cpp": '#include "two/d.h"\n#include "x/e.h"', "plugins/two/d.h": "",
                "plugins/x/e.h": '#include "y/f.h"', "plugins/y/f.h": '#include "x/e.h"',
                "plugins/two/in/g.h": '#include "two/d.h"', "plugins/fit/h.h": '#include "base/a.h"',
                "plugins/z/i.h": '#include "two/in/g.h"'}
        self.assertEqual(faults_of(tree), [
            "framework/more/c.h is in no layer",
            "framework/base/a.h must not include framework/graph/b.h",
            "plugins/one/plugin.cpp includes plugins/two/d.h, which is private to its plugin",
            "plugins/one/plugin.cpp must not include framework/graph/b.h",
            "plugins/fit/h.h includes framework/base/a.h, which is not installed",
            "plugins/z/i.h includes plugins/two/in/g.h, which is private to its plugin",
            "these include each other: plugins/x, plugins/y"])


if __name__ == "__main__":
    unittest.main()
