"""The papers' algorithms over five seeds, beside `solve` or `front` with the same time."""

import statistics

from .measure import INSTANCES, Bench, Run, percent, wasteopt
from .tables import Table

SEEDS = range(1, 6)
LIMIT = 5
TRIALS = [
    ("placement-free", "solve", ["ga"]),
    ("underground-445", "solve", ["gga-gvns"]),
    ("sizing-556", "front", ["nsga2", "improved-nsga2"]),
    ("routing-25", "front", ["mosa", "nsga2", "nrga", "mokasa"]),
]


def true_gap(run: Run, reference: Run) -> float:
    return float(1 - reference.result["bound"] / run.result["value"]) if run.result["value"] else 1.0


def algorithms(bench: Bench) -> Table:
    table = [["Instance", "Algorithm", "Measure", "Mean", "Least", "Most", "Mean s", "wasteopt in that time"]]
    for name, command, names in TRIALS:
        instance, limit = INSTANCES / name, 600 if bench.everything else LIMIT
        reference = wasteopt(command, instance, "--time-limit", 6 * limit)
        file = bench.keep(reference)
        for algorithm in names:
            runs = [
                wasteopt("search", instance, "--algorithm", algorithm, "--seed", seed, "--time-limit", limit)
                for seed in SEEDS
            ]
            seconds = statistics.fmean(run.seconds for run in runs)
            runs.append(wasteopt(command, instance, "--time-limit", seconds))
            *theirs, ours = (
                true_gap(run, reference) if command == "solve" else bench.hypervolume_ratio(run, file) for run in runs
            )
            figures = (statistics.fmean(theirs), min(theirs), max(theirs), ours)
            *spread, beside = (percent(figure) if command == "solve" else f"{figure:.3f}" for figure in figures)
            measure = "gap" if command == "solve" else "hypervolume ratio"
            table.append([name, f"`{algorithm}`", measure, *spread, f"{seconds:.1f}", beside])
    return table
