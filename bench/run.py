#!/usr/bin/env python3
"""Prints time, peak memory and quality of Seamline's graphs, beside other programs and at ten times the size."""

import dataclasses
import json
import signal
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import comparison, growth, inputs, joining, options, reading
from harness.product import Product
from harness.turns import Result


def tables(asked: options.Options, scratch: Path) -> Iterator[tuple[str, str, list[Result]]]:
    """Each with its title, and the results that it shows."""
    product = Product(asked.seamline, scratch)
    if asked.tables & {"graphs", "growth"}:
        for_peers = any(contest.peers for contest in asked.contests)
        meshes = [inputs.prepare(source, product, asked.subdivide, for_peers) for source in asked.sources]
    if "graphs" in asked.tables:
        for contest in asked.contests:
            yield contest.name, *comparison.run(contest, meshes, product, asked.schedule)
    if "growth" in asked.tables:
        chosen = meshes if asked.grow_all else [growth.of_middle_size(meshes)]
        yield "growth", *growth.run(asked.contests, chosen, product, asked.schedule)
    if "reading" in asked.tables:
        yield "reading", *reading.run(asked.faces, product, asked.schedule)
    if "union" in asked.tables:
        yield "union", *joining.run(product, asked.schedule)


def main() -> None:
    asked = options.parse(sys.argv[1:], __doc__)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    raw = []
    with tempfile.TemporaryDirectory() as scratch:
        for title, table, results in tables(asked, Path(scratch)):
            print(f"### {title}\n\n{table}\n", flush=True)
            raw += [{"table": title, **dataclasses.asdict(result)} for result in results]
            if asked.json:
                asked.json.write_text(json.dumps(raw, indent=1) + "\n")


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        sys.exit(130)
