"""Runs clang-tidy on each file of a build, unless it has passed with the same content before.

    tidy.py BUILD CACHE

Most of its time goes into the libraries' headers, so files of one folder and command are checked as one text. Where
that text does not compile or pass, its halves are, down to single files: only their findings count.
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
LARGEST_BATCH = 10
# A file whose whole content is in an unnamed namespace.
ALL_PRIVATE = re.compile(r"(\nnamespace [\w:]+ \{\nnamespace) (\{\n(?:(?!\n\}  // namespace).)*\n)\}  // namespace\n"
                         r"(\}  // namespace [\w:]+\n)\Z", re.DOTALL)


@dataclass
class Source:
    file: Path
    folder: str
    command: list[str]  # Without the file and its output.
    stamp: Path


def source_of(entry: dict[str, str], version: bytes, cache: Path) -> Source:
    """The stamp covers the command, the settings and every file that is included, but not where the checkout lies."""
    words = shlex.split(entry["command"])
    del words[words.index("-o"):words.index("-o") + 2]
    words = [word for word in words if word not in ("-Werror", "-c", entry["file"])]
    rule = subprocess.run([*words, entry["file"], "-M"], cwd=entry["directory"], capture_output=True, text=True,
                          check=True).stdout
    files = [Path(entry["directory"], name) for name in shlex.split(rule.replace("\\\n", " "))[1:]]
    files += [folder / ".clang-tidy" for folder in Path(entry["file"]).parents if (folder / ".clang-tidy").exists()]
    digest = hashlib.sha256(version + " ".join(words).replace(str(ROOT), "").encode())
    for file in files:
        digest.update(file.read_bytes())
    return Source(Path(entry["file"]), entry["directory"], words, cache / digest.hexdigest())


def joined(sources: list[Source]) -> str:
    included: set[str] = set()
    lines: list[str] = []
    for number, source in enumerate(sources):
        own = ALL_PRIVATE.sub(rf"\1 part{number} \2}}\n\3", source.file.read_text()).splitlines()
        lines += [line for line in own if line not in included]
        included.update(line for line in own if line.startswith("#include"))
    return "\n".join(lines) + "\n"


def run(command: list[str], folder: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)


def tidy(file: str, like: Source) -> subprocess.CompletedProcess[str]:
    # The compiler's own warnings are the build's business.
    return run([TIDY, "--quiet", file, "--", *like.command[1:], "-w"], like.folder)


def pass_together(sources: list[Source]) -> bool:
    first = sources[0]
    with tempfile.NamedTemporaryFile("w", dir=first.file.parent, prefix=".tidy-", suffix=first.file.suffix) as text:
        text.write(joined(sources))
        text.flush()
        compiles = run([*first.command, "-fsyntax-only", "-w", "-Wfatal-errors", text.name], first.folder)
        return compiles.returncode == 0 and tidy(text.name, first).returncode == 0


def count_failures(sources: list[Source]) -> int:
    if len(sources) == 1:
        done = tidy(str(sources[0].file), sources[0])
        if done.returncode != 0:
            print(done.stdout or done.stderr, flush=True)
            return 1
    elif not pass_together(sources):
        return count_failures(sources[:len(sources) // 2]) + count_failures(sources[len(sources) // 2:])
    for source in sources:
        source.stamp.touch()
    return 0


def main() -> int:
    build, cache = Path(sys.argv[1]), Path(sys.argv[2])
    cache.mkdir(parents=True, exist_ok=True)
    version = subprocess.run([TIDY, "--version"], capture_output=True, check=True).stdout.split(b"Host CPU")[0]
    entries = {entry["file"]: entry for entry in json.loads((build / "compile_commands.json").read_text())}
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        alike: dict[tuple[str, ...], list[Source]] = {}
        for source in pool.map(lambda entry: source_of(entry, version, cache), entries.values()):
            if not source.stamp.exists():
                alike.setdefault((str(source.file.parent), *source.command), []).append(source)
        batches = [some[i:i + LARGEST_BATCH] for some in alike.values() for i in range(0, len(some), LARGEST_BATCH)]
        failures = sum(pool.map(count_failures, sorted(batches, key=len, reverse=True)))
    print(f"clang-tidy found fault with {failures} of {len(entries)} files")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
