"""Fronts with a guarantee: generated instances, and published fronts beside two implementations of AUGMECON2."""

import csv
import math
import os
from pathlib import Path

from .measure import Bench, Run, peer, percent, wasteopt
from .seeds import generated, megabytes, seconds, spread
from .tables import Table

# Model, size, the tolerance asked for, and the limit in seconds.
CASES = [
    ("station-sizing", "556,20,2", 0.01, 30),
    ("three-stage", "6,5,4,4", 0.01, 30),
    ("routing", "P1", 0.05, 30),
    ("routing", "P5", 0.05, 30),
]
PUBLISHED_LIMIT = 60
# AUGMECON2 finds a whole front only with steps of 1. With three objectives, such a grid has millions of points.
BESIDE_EPSILON = ["2kp50", "2kp100", "2kp250"]
# pyaugmecon finishes its share of the grid whatever the time limit, so it gets only the files that it can finish.
BESIDE_PYAUGMECON = ["2kp50", "2kp100"]

Points = set[tuple[int, ...]]


def proved_share(run: Run) -> float:
    """The largest tolerance, as a share of its objective's range."""
    shares = []
    for name, tolerance in (run.result["tolerance"] or {}).items():
        values = [point["objectives"][name] for point in run.result["points"]]
        span = max(values) - min(values)
        shares.append(tolerance / span if span else math.inf if tolerance else 0.0)
    return max(shares, default=math.inf)


def fronts(bench: Bench) -> Table:
    table = [["Model", "Size", "Asked", "Certified", "Tolerance proved", "Points", "s", "Most MB"]]
    for model, size, tolerance, limit in CASES:
        words = ("--tolerance", tolerance, "--time-limit", limit)
        runs = [wasteopt("front", instance, *words) for instance in generated(bench, model, size)]
        certified = sum(run.result["status"] in ("certified", "complete") for run in runs)
        counts = [len(run.result["points"]) for run in runs]
        row = [model, size.replace(",", ", "), f"{tolerance:.0%} in {limit} s", f"{certified} of {len(runs)}"]
        row += [spread([proved_share(run) for run in runs], percent), f"{min(counts)} to {max(counts)}"]
        table.append([*row, seconds(runs), megabytes(runs)])
    return table


def points_of(run: Run) -> Points:
    return {tuple(round(value) for value in point["objectives"].values()) for point in run.result["points"]}


def published_points(instance: Path, names: list[str]) -> Points:
    with instance.with_suffix(".front.csv").open() as file:
        return {tuple(round(float(row[name])) for name in names) for row in csv.DictReader(file)}


def published_fronts(bench: Bench) -> Table:
    assert bench.public
    table = [["File", "Published points", "Status", "Found", "s", "`epsilon`: found", "s", "pyaugmecon: found", "s"]]
    for instance in sorted((bench.public / "fronts").glob("*.mop")):
        ours = wasteopt("front", instance, "--tolerance", 0, "--time-limit", PUBLISHED_LIMIT)
        published = published_points(instance, list(ours.result["senses"]))
        if ours.result["status"] == "complete" and points_of(ours) != published:
            raise SystemExit(f"{instance.stem} is not the published front")
        runs = [ours]
        if instance.stem in BESIDE_EPSILON:
            grid = max(point[-1] for point in published) - min(point[-1] for point in published) + 1
            words = ("--method", "epsilon", "--points", grid, "--time-limit", PUBLISHED_LIMIT)
            runs.append(wasteopt("front", instance, *words))
            if instance.stem in BESIDE_PYAUGMECON:
                runs.append(peer("augmecon", instance, grid, python=os.environ["AUGMECON_PYTHON"]))
        row = [instance.stem, str(len(published)), ours.result["status"]]
        for run in runs:
            row += [str(len(points_of(run) & published)), f"{run.seconds:.1f}"]
        table.append(row + [""] * (len(table[0]) - len(row)))
    return table
