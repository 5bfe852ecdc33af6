"""Runs clang-tidy on each file of a build, unless it has passed with the same content before.

    tidy.py BUILD CACHE
"""

import hashlib
import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

TIDY = "clang-tidy-14"
ROOT = Path(__file__).resolve().parent.parent


def fingerprint(entry: dict[str, str], version: bytes) -> str:
    """Covers the command, the settings and every file that is included, but not where the checkout lies."""
    words = shlex.split(entry["command"])
    del words[words.index("-o"):words.index("-o") + 2]
    words = [word for word in words if word != "-Werror"]
    rule = subprocess.run([*words, "-M"], cwd=entry["directory"], capture_output=True, text=True, check=True).stdout
    files = [Path(entry["directory"], name) for name in shlex.split(rule.replace("\\\n", " "))[1:]]
    files += [folder / ".clang-tidy" for folder in Path(entry["file"]).parents if (folder / ".clang-tidy").exists()]
    digest = hashlib.sha256(version + " ".join(words).replace(str(ROOT), "").encode())
    for file in files:
        digest.update(file.read_bytes())
    return digest.hexdigest()


def main() -> int:
    build, cache = Path(sys.argv[1]), Path(sys.argv[2])
    cache.mkdir(parents=True, exist_ok=True)
    version = subprocess.run([TIDY, "--version"], capture_output=True, check=True).stdout.split(b"Host CPU")[0]
    entries = {entry["file"]: entry for entry in json.loads((build / "compile_commands.json").read_text())}

    def passes(entry: dict[str, str]) -> bool:
        stamp = cache / fingerprint(entry, version)
        if stamp.exists():
            return True
        # The compiler's own warnings are the build's business.
        command = [TIDY, "--quiet", "-p", str(build), "--extra-arg=-w", entry["file"]]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            print(done.stdout or done.stderr, flush=True)
            return False
        stamp.touch()
        return True

    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        failures = list(pool.map(passes, entries.values())).count(False)
    print(f"clang-tidy found fault with {failures} of {len(entries)} files")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
