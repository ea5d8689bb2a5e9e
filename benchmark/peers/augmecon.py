"""pyaugmecon on HiGHS, for a knapsack in a .mop file. Arguments: the file, and the points of the grid."""

import contextlib
import json
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

import pyomo.environ as pyo
from pyaugmecon import PyAugmecon


class Highs:
    """pyaugmecon passes options that only Gurobi knows, and expects an infeasible model to raise no error."""

    def __init__(self, **_: object) -> None:
        self.options: dict[str, object] = {}

    def solve(self, model: pyo.ConcreteModel) -> object:
        # It forks a process for each core, in which HiGHS hangs unless it has a single thread.
        options = {"mip_rel_gap": 0, "threads": 1}
        result = pyo.SolverFactory("appsi_highs").solve(model, load_solutions=False, options=options)
        if result.solver.termination_condition == pyo.TerminationCondition.optimal:
            model.solutions.load_from(result)
        return result


def knapsack(file: Path) -> pyo.ConcreteModel:
    """Every column is 0 or 1, the rows `N` are maximised, and the rows `L` have a right side."""
    sections: dict[str, list[list[str]]] = defaultdict(list)
    section = ""
    for line in file.read_text().splitlines():
        if not line.startswith(" "):
            section = line
        elif "MARKER" not in line:
            sections[section].append(line.split())
    model = pyo.ConcreteModel()
    model.taken = pyo.Var(list(dict.fromkeys(column for column, _, _ in sections["COLUMNS"])), within=pyo.Binary)
    model.rooms, model.obj_list = pyo.ConstraintList(), pyo.ObjectiveList()
    sides = {row: float(side) for _, row, side in sections["RHS"]}
    for kind, name in sections["ROWS"]:
        total = sum(float(factor) * model.taken[column] for column, row, factor in sections["COLUMNS"] if row == name)
        if kind == "N":
            model.obj_list.add(expr=total, sense=pyo.maximize).deactivate()
        else:
            model.rooms.add(total <= sides[name])
    return model


def main(file: str, grid: str) -> None:
    pyo.SolverFactory.register("plain_highs")(Highs)
    model = knapsack(Path(file))
    options = {"grid_points": int(grid), "solver_name": "plain_highs", "output_excel": False}
    # It writes its log and its model into the working folder, and its progress to standard output.
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder), contextlib.redirect_stdout(sys.stderr):
        tracer = PyAugmecon(model, options)
        tracer.solve()
    print(json.dumps({"points": [{"objectives": dict(enumerate(point))} for point in tracer.get_pareto_solutions()]}))


main(*sys.argv[1:])
