"""Runs clang-tidy on each unit of a build, unless it has passed with the same content before.

    tidy.py BUILD CACHE

The path analysis and some checks see only the main file, so the sources that a unit includes are pasted into one text.
"""

import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

TIDY = "clang-tidy-14"
ROOT = Path(__file__).resolve().parent.parent


@dataclass
class Unit:
    sources: list[Path]
    folder: str
    flags: list[str]
    stamp: Path


def unit_of(entry: dict[str, str], version: bytes, cache: Path) -> Unit:
    """The stamp covers the flags, the settings and every file that is included, but not where the checkout lies."""
    file = Path(entry["file"])
    is_unity = file.parent.name == "Unity"
    sources = [Path(name) for name in re.findall(r'#include "(.*)"', file.read_text())] if is_unity else [file]
    words = shlex.split(entry["command"])
    del words[words.index("-o"):words.index("-o") + 2]
    words = [word for word in words if word not in ("-Werror", "-c", entry["file"])]
    rule = subprocess.run([*words, file, "-M"], cwd=entry["directory"], capture_output=True, text=True,
                          check=True).stdout
    files = [Path(entry["directory"], name) for name in shlex.split(rule.replace("\\\n", " "))[1 + is_unity:]]
    files += [folder / ".clang-tidy" for folder in sources[0].parents if (folder / ".clang-tidy").exists()]
    digest = hashlib.sha256(version + " ".join(words).replace(str(ROOT), "").encode())
    for included in files:
        digest.update(included.read_bytes())
    return Unit(sources, entry["directory"], words[1:], cache / digest.hexdigest())


def pasted(sources: list[Path]) -> list[tuple[str, str]]:
    """Each line with its place. An include or an alias that an earlier source has is left out."""
    included: set[str] = set()
    lines: list[tuple[str, str]] = []
    for source in sources:
        own = source.read_text().splitlines()
        lines += [(line, f"{source}:{number}") for number, line in enumerate(own, 1) if line not in included]
        included.update(line for line in own if line.startswith(("#include", "namespace fs =")))
    return lines


def passes(unit: Unit) -> bool:
    lines = pasted(unit.sources)
    first = unit.sources[0]
    folders = [f"-iquote{folder}" for folder in sorted({source.parent for source in unit.sources})]
    with tempfile.NamedTemporaryFile("w", dir=first.parent, prefix=".tidy-", suffix=first.suffix) as text:
        text.write("".join(line + "\n" for line, _ in lines))
        text.flush()
        # The compiler's own warnings are the build's business.
        done = subprocess.run([TIDY, "--quiet", text.name, "--", *unit.flags, *folders, "-w"], cwd=unit.folder,
                              capture_output=True, text=True, check=False)
    if done.returncode == 0:
        unit.stamp.touch()
    else:
        place = re.compile(re.escape(text.name) + r":(\d+)")
        print(place.sub(lambda found: lines[int(found[1]) - 1][1], done.stdout or done.stderr), flush=True)
    return done.returncode == 0


def main() -> int:
    build, cache = Path(sys.argv[1]), Path(sys.argv[2])
    cache.mkdir(parents=True, exist_ok=True)
    version = subprocess.run([TIDY, "--version"], capture_output=True, check=True).stdout.split(b"Host CPU")[0]
    entries = {entry["file"]: entry for entry in json.loads((build / "compile_commands.json").read_text())}
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        units = pool.map(lambda entry: unit_of(entry, version, cache), entries.values())
        due = [unit for unit in units if not unit.stamp.exists()]
        due.sort(key=lambda unit: -sum(source.stat().st_size for source in unit.sources))
        failures = list(pool.map(passes, due)).count(False)
    print(f"clang-tidy found fault with {failures} of {len(entries)} units")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
