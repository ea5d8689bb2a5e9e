"""Public routing instances of up to 1,000 customers, beside PyVRP."""

from .measure import Bench, gap_in_words, peer, percent
from .public import Published, solve
from .tables import Table

LIMIT = 60


def vrplib(bench: Bench) -> Table:
    assert bench.public
    table = [["Instance", "Best known", "Excess", "Gap", "s", "MB", "PyVRP: excess", "MB"]]
    for file in sorted((bench.public / "vrplib").glob("*.vrp")):
        best = float(file.with_suffix(".sol").read_text().split()[-1])
        # The conventions under which each set's best plans were found.
        rounding = "nearest" if file.name.startswith("X") else "tenths"
        ours = solve(bench, Published(file.stem, best, False, file, ("vrplib", "--rounding", rounding)), LIMIT)
        theirs = peer("pyvrp_routes", file, rounding, LIMIT)
        own, other = (
            percent(run.result["value"] / best - 1) if run.result["value"] else "none" for run in (ours, theirs)
        )
        row = [file.stem, f"{best:,g}", own, gap_in_words(ours.gap), f"{ours.seconds:.1f}", f"{ours.megabytes:.0f}"]
        table.append([*row, other, f"{theirs.megabytes:.0f}"])
    return table
