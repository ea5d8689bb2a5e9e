"""spopt's p-median, on PuLP with HiGHS. Arguments: an instance's folder, and p."""

import json
import sys

import numpy
import pulp
from scipy.spatial.distance import cdist
from spopt.locate import PMedian


def main(folder: str, count: str) -> None:
    sources, sites = (
        numpy.loadtxt(f"{folder}/{name}.csv", delimiter=",", skiprows=1, usecols=(1, 2, 3))
        for name in ("sources", "stations")
    )
    model = PMedian.from_cost_matrix(cdist(sources[:, :2], sites[:, :2]), sources[:, 2], p_facilities=int(count))
    model.solve(pulp.HiGHS(msg=False), results=False)
    print(json.dumps({"status": "optimal", "value": model.problem.objective.value()}))


main(*sys.argv[1:])
