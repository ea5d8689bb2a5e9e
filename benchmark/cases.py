"""One objective: the papers' sizes beside the printed models, ten times those sizes, and p-medians beside spopt."""

import math
import random

from .measure import INSTANCES, Bench, peer, wasteopt
from .tables import Table

# Instance, objective, the gap asked for, the target in seconds, and whether the printed model runs too.
TARGETS = [
    ("sizing-556", "cost", 1e-3, 10, True),
    ("sizing-556", "cost", 1e-4, 60, False),
    ("underground-150", "cost", 0, 3, True),
    ("underground-445", "cost", 1e-3, 15, True),
    ("placement-free", "cost", 1e-4, 10, False),
    ("three-stage-30", "cost", 0, 1, True),
    ("three-stage-30", "emissions", 0, 1, False),
    ("three-stage-30", "impact", 0, 1, False),
    ("routing-15", "time", 0, 60, True),
    ("routing-25", "time", 0, 60, False),
    ("routing-25", "vehicles", 0, 60, False),
    ("routing-300", "time", 0.05, 60, False),
]
SIZES = [
    ("station-sizing", "556,20,2", "5560,200,2"),
    ("underground", "445,27,8", "4450,270,80"),
    ("station-placement", "1000,100,8", "10000,1000,8"),
    ("routing", "300,4,3,3,8,2", "3000,40,3,3,8,2"),
]


def case_studies(_: Bench) -> Table:
    table = [["Instance", "Objective", "Target", "Gap", "s", "MB", "`paper`: gap", "s", "MB", "s to `paper`'s gap"]]
    for name, objective, gap, seconds, beside_paper in TARGETS:
        solve = ("solve", INSTANCES / name, "--objective", objective)
        row = [name, objective, f"{f'{gap:.2%}' if gap else 'optimal'} in {seconds} s"]
        row += wasteopt(*solve, "--gap", gap).cells
        if beside_paper:
            paper = wasteopt(*solve, "--formulation", "paper")
            row += paper.cells
            if paper.result["gap"]:
                row.append(f"{wasteopt(*solve, '--gap', min(paper.result['gap'], 0.99)).seconds:.1f}")
        table.append(row + [""] * (len(table[0]) - len(row)))
    return table


def growth(bench: Bench) -> Table:
    table = [["Model", "Size", "Gap at 5 s", "Gap, 1% asked", "s", "MB"]]
    for model, *sizes in SIZES:
        for size in sizes:
            instance = bench.make(model, "generate", model, "--size", size, "--seed", 1)
            early = wasteopt("solve", instance, "--gap", 0.01, "--time-limit", 5)
            late = wasteopt("solve", instance, "--gap", 0.01) if early.result["stopped"] == "time" else early
            table.append([model, size.replace(",", ", "), early.gap, *late.cells])
    return table


def median(bench: Bench) -> Table:
    table = [["Sources × sites, p", "wasteopt: gap", "s", "MB", "spopt: s", "MB", "Times as fast"]]
    for sources, sites, count in [(100, 25, 5), (200, 50, 10)]:
        folder, dice = bench.folder("median"), random.Random(sources)
        for name, rows in (("sources", sources), ("stations", sites)):
            lines = [
                f"{name}{n},{dice.uniform(0, 99)},{dice.uniform(0, 99)},{dice.randint(1, 20)}\n" for n in range(rows)
            ]
            (folder / f"{name}.csv").write_text("id,x,y,waste\n" + "".join(lines))
        (folder / "instance.yaml").write_text(
            "format: 1\nmodel: station-placement\nsources: sources.csv\nstations: stations.csv\n"
            f"parameters: {{days: 1, collection_cost: 1, min_stations: {count}, max_stations: {count}}}\n"
        )
        ours, theirs = wasteopt("solve", folder), peer("spopt_median", folder, count)
        if not math.isclose(ours.result["value"], theirs.result["value"], rel_tol=1e-4):
            raise SystemExit(f"p-median: {ours.result['value']} beside spopt's {theirs.result['value']}")
        figures = [f"{theirs.seconds:.1f}", f"{theirs.megabytes:.0f}", f"{theirs.seconds / ours.seconds:.0f}"]
        table.append([f"{sources} × {sites}, {count}", *ours.cells, *figures])
    return table
