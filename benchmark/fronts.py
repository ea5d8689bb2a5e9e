"""Fronts with a guarantee, beside the ε-constraint grid at equal time."""

import csv

from .measure import INSTANCES, Bench, wasteopt
from .tables import Table

# Instance, tolerance, and the target in seconds.
CASES = [
    ("sizing-small", 0.01, 10),
    ("routing-7", 0.05, 10),
    ("three-stage-6", 0.05, 10),
    ("three-stage-6", 0.01, 120),
    ("sizing-556", 0.01, 120),
]
KNAPSACKS = [("2kp50", 3), ("2kp100", 20), ("3kp40", 120)]


def fronts(bench: Bench) -> Table:
    table = [
        ["Instance", "Tolerance", "Target, s", "Status", "Points", "s", "MB", "`epsilon`: points", "s", "Hypervolume"]
    ]
    trials = [(INSTANCES / name, tolerance, seconds) for name, tolerance, seconds in CASES]
    if bench.public:
        trials += [(bench.public / "fronts" / f"{name}.mop", 0, seconds) for name, seconds in KNAPSACKS]
    for instance, tolerance, seconds in trials:
        ours = wasteopt("front", instance, "--tolerance", tolerance, "--time-limit", 600 if bench.everything else 130)
        points = ours.result["points"]
        if ours.result["status"] == "complete" and instance.suffix == ".mop":
            with instance.with_suffix(".front.csv").open() as file:
                published = {
                    tuple(round(float(row[name])) for name in ours.result["senses"]) for row in csv.DictReader(file)
                }
            if published != {tuple(round(value) for value in point["objectives"].values()) for point in points}:
                raise SystemExit(f"{instance.stem} is not the published front")
        row = [instance.stem, f"{tolerance:.0%}", str(seconds), ours.result["status"], str(len(points))]
        row += [f"{ours.seconds:.1f}", f"{ours.megabytes:.0f}"]
        if bench.everything or seconds < 120:
            # A step of 1 is what AUGMECON2 needs to find a whole front.
            last = [point["objectives"][list(ours.result["senses"])[-1]] for point in points]
            steps = round(max(last) - min(last)) + 1 if tolerance == 0 else round(1 / tolerance)
            grid = wasteopt("front", instance, "--method", "epsilon", "--points", steps, "--time-limit", ours.seconds)
            ratio = bench.hypervolume_ratio(grid, bench.keep(ours))
            row += [str(len(grid.result["points"])), f"{grid.seconds:.1f}", f"{ratio:.3f}"]
        table.append(row + [""] * (len(table[0]) - len(row)))
    return table
