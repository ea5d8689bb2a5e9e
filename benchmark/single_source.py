"""Single-source location with little spare capacity, beside SCIP on the textbook model."""

import math
import random

from .measure import OPTIMAL, Bench, Run, peer, wasteopt
from .seeds import SEEDS, gaps, seconds
from .tables import Table

# Customers, sites, and all capacity over all demand.
SIZES = [(20, 10, 1.3), (40, 20, 1.5), (60, 30, 3.0)]
LIMIT = 10


def draw(customers: int, sites: int, ratio: float, seed: int) -> str:
    """In Holmberg's format. Points lie in a unit square, and a site's cost grows as the root of its size."""
    dice = random.Random(seed)
    homes, places = ([(dice.random(), dice.random()) for _ in range(count)] for count in (customers, sites))
    demands = [dice.randint(5, 35) for _ in homes]
    sizes = [dice.uniform(10, 160) for _ in places]
    lines = [f"{sites} {customers}"]
    for size in sizes:
        capacity = size * ratio * sum(demands) / sum(sizes)
        lines.append(f"{capacity:.0f} {dice.uniform(0, 90) + dice.uniform(100, 110) * math.sqrt(size):.0f}")
    lines.append(" ".join(map(str, demands)))
    for place in places:
        costs = (10 * math.dist(place, home) * demand for home, demand in zip(homes, demands, strict=True))
        lines.append(" ".join(f"{cost:.0f}" for cost in costs))
    return "\n".join(lines) + "\n"


def is_ahead(ours: Run, theirs: Run) -> bool:
    """Quicker if both prove the optimum, and otherwise left with the smaller gap."""
    own, other = ours.gap, theirs.gap
    return ours.seconds < theirs.seconds if max(own, other) <= OPTIMAL else own < other


def hold_against(one: Run, other: Run) -> None:
    bound, value = one.result["bound"], other.result["value"]
    if bound is not None and value is not None and bound > value * (1 + OPTIMAL):
        raise SystemExit(f"single-source: the bound {bound} passes the other solver's plan of {value}")


def single_source(bench: Bench) -> Table:
    table = [["Customers × sites", "Capacity over demand", "Gap", "s", "SCIP: gap", "s", "wasteopt ahead"]]
    for customers, sites, ratio in SIZES:
        ours, theirs = [], []
        for seed in SEEDS:
            file = bench.folder("single") / "instance.txt"
            file.write_text(draw(customers, sites, ratio, seed))
            ours.append(wasteopt("solve", bench.make("single", "import", "holmberg", file), "--time-limit", LIMIT))
            theirs.append(peer("scip_location", file, LIMIT))
            hold_against(ours[-1], theirs[-1])
            hold_against(theirs[-1], ours[-1])
        ahead = f"{sum(map(is_ahead, ours, theirs))} of {len(SEEDS)}"
        figures = [gaps(ours), seconds(ours), gaps(theirs), seconds(theirs)]
        table.append([f"{customers} × {sites}", f"{ratio:g}", *figures, ahead])
    return table
