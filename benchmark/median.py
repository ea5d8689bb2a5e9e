"""The p-median problem, beside spopt."""

import math
import random
from pathlib import Path

from .measure import Bench, peer, wasteopt
from .seeds import SEEDS, gaps, megabytes, seconds
from .tables import Table

SOURCES, SITES, COUNT = 200, 50, 10


def draw(folder: Path, seed: int) -> Path:
    dice = random.Random(seed)
    for name, rows in (("sources", SOURCES), ("stations", SITES)):
        lines = [f"{name}{n},{dice.uniform(0, 99)},{dice.uniform(0, 99)},{dice.randint(1, 20)}\n" for n in range(rows)]
        (folder / f"{name}.csv").write_text("id,x,y,waste\n" + "".join(lines))
    (folder / "instance.yaml").write_text(
        "format: 1\nmodel: station-placement\nsources: sources.csv\nstations: stations.csv\n"
        f"parameters: {{days: 1, collection_cost: 1, min_stations: {COUNT}, max_stations: {COUNT}}}\n"
    )
    return folder


def median(bench: Bench) -> Table:
    instances = [draw(bench.folder("median"), seed) for seed in SEEDS]
    ours = [wasteopt("solve", instance) for instance in instances]
    theirs = [peer("spopt_median", instance, COUNT) for instance in instances]
    for own, other in zip(ours, theirs, strict=True):
        if not math.isclose(own.result["value"], other.result["value"], rel_tol=1e-4):
            raise SystemExit(f"p-median: {own.result['value']} beside spopt's {other.result['value']}")
    return [
        ["Sources × sites, p", "Gap", "s", "Most MB", "spopt: s", "Most MB"],
        [
            f"{SOURCES} × {SITES}, {COUNT}",
            gaps(ours),
            seconds(ours),
            megabytes(ours),
            seconds(theirs),
            megabytes(theirs),
        ],
    ]
