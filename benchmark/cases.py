"""One objective on generated instances: the papers' sizes beside the printed models, and ten times those sizes."""

import csv
import math
from dataclasses import dataclass
from pathlib import Path

from .measure import Bench, Run, gap_in_words, wasteopt
from .seeds import gaps, generated, megabytes, seconds, spread
from .tables import Table

PAPER_LIMIT = 10
# When the gap of a large instance is first looked at, in seconds.
EARLY = 5


@dataclass(frozen=True)
class Case:
    model: str
    size: str
    gap: float
    limit: int
    beside_paper: bool = False

    @property
    def cells(self) -> list[str]:
        return [self.model, self.size.replace(",", ", "), f"{gap_in_words(self.gap)} in {self.limit} s"]

    def instances(self, bench: Bench) -> list[Path]:
        return generated(bench, self.model, *self.size.split())

    def solve(self, instance: Path, *words: object) -> Run:
        return wasteopt("solve", instance, "--gap", self.gap, "--time-limit", self.limit, *words)


CASES = [
    Case("station-placement", "64,0,3", 1e-4, 10),
    Case("station-sizing", "556,20,2", 1e-4, 10, beside_paper=True),
    Case("underground", "150,10,5", 0, 3),
    Case("underground", "445,27,8", 1e-4, 10, beside_paper=True),
    Case("three-stage", "30,30,30,30", 0, 10, beside_paper=True),
    Case("routing", "P5 --drawn-times", 0, 10, beside_paper=True),
    Case("routing", "P8", 0, 10),
    Case("routing", "P10", 0, 30),
    Case("routing", "P12", 0.01, 30),
    Case("routing", "P15", 0.03, 60),
]
LARGE_CASES = [
    Case("station-placement", "10000,1000,8", 0.005, 60),
    Case("station-sizing", "5560,200,2", 0.005, 60),
    Case("underground", "4450,270,80", 0.005, 60),
    Case("routing", "3000,40,3,3,8,2", 0.08, 30),
]


def case_studies(bench: Bench) -> Table:
    table = [["Model", "Size", "Asked", "Gap", "s", "Most MB", "`paper`: gap", "s"]]
    for case in CASES:
        instances = case.instances(bench)
        runs = [case.solve(instance) for instance in instances]
        beside = ["", ""]
        if case.beside_paper:
            words = ("--formulation", "paper", "--gap", case.gap, "--time-limit", PAPER_LIMIT)
            paper = [wasteopt("solve", instance, *words) for instance in instances]
            beside = [gaps(paper), seconds(paper)]
        table.append([*case.cells, gaps(runs), seconds(runs), megabytes(runs), *beside])
    return table


def early_standing(trace: Path, run: Run) -> tuple[float, float]:
    """The second of the first plan, and the gap after EARLY seconds."""
    with trace.open() as file:
        rows = [row for row in csv.DictReader(file) if row["objective"] == run.result["objective"]]
    first_plan = min((float(row["seconds"]) for row in rows if row["value"]), default=math.inf)
    early_gaps = (float(row["gap"]) for row in rows if row["gap"] and float(row["seconds"]) <= EARLY)
    return first_plan, min(early_gaps, default=math.inf)


def growth(bench: Bench) -> Table:
    table = [["Model", "Size", "Asked", "First plan, s", f"Gap at {EARLY} s", "Gap", "s", "Most MB"]]
    for case in LARGE_CASES:
        runs, standings = [], []
        for instance in case.instances(bench):
            trace = bench.folder("trace") / "trace.csv"
            runs.append(case.solve(instance, "--trace", trace))
            standings.append(early_standing(trace, runs[-1]))
        first_plans, early_gaps = zip(*standings, strict=True)
        early = [spread(first_plans, "{:.1f}".format), spread(early_gaps, gap_in_words)]
        table.append([*case.cells, *early, gaps(runs), seconds(runs), megabytes(runs)])
    return table
