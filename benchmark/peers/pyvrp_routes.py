"""PyVRP on a VRPLIB file. Arguments: the file, `nearest` or `tenths` for its rounding, and seconds."""

import json
import sys

import pyvrp
from pyvrp.stop import MaxRuntime

# PyVRP's name for each rounding, and how many of its whole units make one of the file's.
ROUNDINGS = {"nearest": ("round", 1), "tenths": ("dimacs", 10)}


def main(file: str, rounding: str, seconds: str) -> None:
    name, scale = ROUNDINGS[rounding]
    result = pyvrp.solve(pyvrp.read(file, round_func=name), MaxRuntime(float(seconds)), seed=1, collect_stats=False)
    print(json.dumps({"value": result.cost() / scale if result.is_feasible() else None}))


main(*sys.argv[1:])
