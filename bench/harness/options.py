"""The command line."""

import argparse
import os
import shlex
from dataclasses import dataclass
from pathlib import Path

from . import inputs, measures, process, product, shapes
from .programs import Contest, Graph, Peer
from .turns import Schedule

USUAL_SHAPES = ["torus", "hills", "blob"]


@dataclass
class Options:
    seamline: Path
    sources: list[inputs.Source]
    subdivide: int
    contests: list[Contest]
    schedule: Schedule
    tables: set[str]
    grow_all: bool
    faces: int
    json: Path | None


def new_parser(description: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description, epilog="All that follows -- goes to every graph.",
                                     allow_abbrev=False)
    add = parser.add_argument
    add("meshes", metavar="MESH", nargs="*",
        help=f"a file, a folder, or one of {', '.join(shapes.BY_NAME)}, with any flags for its graphs: "
             f"'bunny.obj --patches 18' (default: {' '.join(USUAL_SHAPES)})")
    add("--graph", action="append", metavar="'GRAPH FLAGS'",
        help="run this graph; given again with other flags, it gets further rows (default: all shipped graphs)")
    add("--peer", action="append", default=[], nargs=3, metavar=("GRAPH", "NAME", "COMMAND"),
        help="a program to run beside GRAPH: it reads the OBJ file {input}, writes one with texture coordinates to "
             "{output}, and may take a {seed}")
    add("--table", action="append", choices=["graphs", "growth", "reading", "union"],
        help="print this table (default: graphs, and growth on the mesh of middle size)")
    add("--columns", metavar="KEY,...",
        help="show these measures, or nodes' figures such as flat.seconds (default: those that matter for the graph)")
    add("--seeds", type=int, default=1, metavar="N", help="use the seeds below N (default: 1)")
    add("--runs", type=int, default=1, metavar="N", help="run each seed N times (default: 1)")
    add("--timeout", type=float, default=300, metavar="SECONDS", help="for one run (default: 300)")
    add("--subdivide", type=int, default=0, metavar="N", help="first split each face in four, N times")
    add("--faces", type=int, default=100_000, metavar="N", help="of the torus for reading (default: 100000)")
    add("--json", type=Path, metavar="FILE", help="also write every run's command and figures")
    add("--seamline", type=Path, default=Path(__file__).resolve().parents[2] / "build/bin/seamline", metavar="PROGRAM")
    return parser


def contests_of(args: argparse.Namespace, common: list[str]) -> list[Contest]:
    """Raises ValueError."""
    contests: dict[str, Contest] = {}
    for text in args.graph or measures.FOR_GRAPH:
        graph, *flags = shlex.split(text) or [""]
        columns = args.columns.split(",") if args.columns else measures.FOR_GRAPH.get(graph, measures.FOR_OTHERS)
        contest = contests.setdefault(graph, Contest(graph, columns, [], []))
        name = "Seamline"
        if contest.graphs:
            name += f" {shlex.join(flags)}" if flags else ", no flags"
        contest.graphs.append(Graph(name, graph, (*flags, *common)))
    for graph, name, command in args.peer:
        if graph not in contests:
            raise ValueError(f"--peer {name}: '{graph}' is not among the graphs to run: {', '.join(contests)}")
        if "{input}" not in command or "{output}" not in command:
            raise ValueError(f"--peer {name}: the command needs {{input}} and {{output}}")
        contests[graph].peers.append(Peer(name, tuple(shlex.split(command))))
    return list(contests.values())


def check(args: argparse.Namespace) -> None:
    """Raises ValueError."""
    for name, least in (("seeds", 1), ("runs", 1), ("timeout", 0.001), ("subdivide", 0), ("faces", 100)):
        if not least <= getattr(args, name) < 1e9:
            raise ValueError(f"--{name} must be at least {least}, and below 1e9")
    if not os.access(process.GNU_TIME, os.X_OK):
        raise ValueError(f"{process.GNU_TIME} is missing: install the package 'time'")
    for needed in (args.seamline, product.plugin_of(args.seamline)):
        if not needed.is_file():
            raise ValueError(f"{needed} is missing: run ./bootstrap")
    if args.json and (args.json.is_dir() or not os.access(args.json.parent, os.W_OK)):
        raise ValueError(f"--json: {args.json} cannot be written")


def parse(arguments: list[str], description: str) -> Options:
    parser = new_parser(description)
    end = arguments.index("--") if "--" in arguments else len(arguments)
    args = parser.parse_intermixed_args(arguments[:end])
    try:
        check(args)
        return Options(args.seamline.absolute(), inputs.find(args.meshes or USUAL_SHAPES), args.subdivide,
                       contests_of(args, arguments[end + 1:]), Schedule(args.seeds, args.runs, args.timeout),
                       set(args.table or ["graphs", "growth"]), bool(args.table), args.faces, args.json)
    except ValueError as error:
        parser.error(str(error))
