"""The papers' algorithms over five seeds, beside `solve` or `front` with the same time."""

import statistics
from pathlib import Path

from .measure import INSTANCES, Bench, Run, gap_in_words, wasteopt
from .seeds import SEEDS, seconds, spread
from .tables import Table

SINGLE_OBJECTIVE = [("placement-free", "ga"), ("underground-445", "gga-gvns")]
SINGLE_LIMIT = 5
FRONTS = [("sizing-556", ["nsga2", "improved-nsga2"]), ("routing-25", ["mosa", "nsga2", "nrga", "mokasa"])]
FRONT_LIMITS = [0.5, 5, 30]
# So many generations or iterations that only the time ends a search.
ENDLESS = 1_000_000


def search(instance: Path, algorithm: str, limit: float, *words: str) -> list[Run]:
    command = ("search", instance, "--algorithm", algorithm, "--time-limit", limit, *words)
    return [wasteopt(*command, "--seed", seed) for seed in SEEDS]


def true_gaps(runs: list[Run], bound: float) -> str:
    return spread([1 - bound / run.result["value"] if run.result["value"] else 1.0 for run in runs], gap_in_words)


def algorithms(_: Bench) -> Table:
    table = [["Instance", "Algorithm", "True gap", "s", "`solve` in that time"]]
    for name, algorithm in SINGLE_OBJECTIVE:
        instance = INSTANCES / name
        bound = wasteopt("solve", instance, "--time-limit", 2 * SINGLE_LIMIT).result["bound"]
        theirs = search(instance, algorithm, SINGLE_LIMIT)
        limit = statistics.median(run.seconds for run in theirs)
        ours = [wasteopt("solve", instance, "--time-limit", limit, "--seed", seed) for seed in SEEDS]
        table.append([name, f"`{algorithm}`", true_gaps(theirs, bound), seconds(theirs), true_gaps(ours, bound)])
    return table


def hypervolumes(bench: Bench) -> Table:
    table = [["Instance", "s", "Best algorithm", "Its hypervolume", "`front`"]]
    for name, contenders in FRONTS:
        instance = INSTANCES / name
        ours = {
            limit: [wasteopt("front", instance, "--time-limit", limit, "--seed", seed) for seed in SEEDS]
            for limit in FRONT_LIMITS
        }
        reference = bench.keep(ours[FRONT_LIMITS[-1]][0])
        for limit in FRONT_LIMITS:
            ratios = {}
            for algorithm in contenders:
                length = "iterations" if algorithm in ("mosa", "mokasa") else "generations"
                runs = search(instance, algorithm, limit, "--param", f"{length}={ENDLESS}")
                ratios[algorithm] = [bench.hypervolume_ratio(run, reference) for run in runs]
            _, best = max((statistics.median(figures), algorithm) for algorithm, figures in ratios.items())
            own = [bench.hypervolume_ratio(run, reference) for run in ours[limit]]
            cells = [spread(figures, "{:.4f}".format, worst=min) for figures in (ratios[best], own)]
            table.append([name, f"{limit:g}", f"`{best}`", *cells])
            if limit == FRONT_LIMITS[-2] and not bench.everything:
                contenders = [best]
    return table
