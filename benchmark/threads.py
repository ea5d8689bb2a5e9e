"""One thread against two."""

from .measure import Bench, wasteopt
from .seeds import gaps, generated, seconds
from .tables import Table

# Model, size, and the gap asked for.
SOLVES = [("station-sizing", "556,20,2", 1e-5), ("underground", "150,10,5", 0), ("routing", "P8", 0)]
LIMIT = 10


def threads(bench: Bench) -> Table:
    table = [["Model", "Size", "Gap asked", "One thread: gap", "s", "Two: gap", "s"]]
    for model, size, gap in SOLVES:
        instances = generated(bench, model, size)
        row = [model, size.replace(",", ", "), f"{gap:.3%}" if gap else "0"]
        for count in (1, 2):
            words = ("--gap", gap, "--threads", count, "--time-limit", LIMIT)
            runs = [wasteopt("solve", instance, *words) for instance in instances]
            row += [gaps(runs), seconds(runs)]
        table.append(row)
    return table
