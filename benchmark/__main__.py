"""Runs the sections, and rewrites their tables in docs/."""

import argparse
import tempfile
from collections.abc import Callable
from pathlib import Path

from . import algorithms, cases, fronts, median, public, roads, single_source, threads, vrplib
from .measure import Bench
from .tables import Table, publish

SECTIONS: dict[str, Callable[[Bench], Table]] = {
    "cases": cases.case_studies,
    "growth": cases.growth,
    "fronts": fronts.fronts,
    "published": fronts.published_fronts,
    "location": public.location,
    "solomon": public.solomon,
    "vrplib": vrplib.vrplib,
    "median": median.median,
    "single": single_source.single_source,
    "roads": roads.roads,
    "threads": threads.threads,
    "algorithms": algorithms.algorithms,
    "hypervolumes": algorithms.hypervolumes,
}
NEED_PUBLIC = {"published", "location", "solomon", "vrplib", "roads"}


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument("public", type=Path, nargs="?", help="the folder of public instances; see docs/benchmarks.md")
    parser.add_argument("--only", nargs="+", choices=SECTIONS, default=list(SECTIONS), help="these sections")
    parser.add_argument("--all", action="store_true", help="every algorithm at the longest limit [the leading one]")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(Path(scratch), arguments.public, arguments.all)
        for name in arguments.only:
            if arguments.public is None and name in NEED_PUBLIC:
                print(f"Skipping {name}: it needs the folder of public instances.")
            else:
                publish(name, SECTIONS[name](bench))


main()
