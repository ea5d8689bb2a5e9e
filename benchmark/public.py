"""Public instances against their published values."""

import csv
import statistics
from dataclasses import dataclass
from pathlib import Path

from .measure import Bench, Run, gap_in_words, percent, wasteopt
from .seeds import megabytes
from .tables import Table

HEADER = [
    "Set",
    "Limit, s",
    "Proved",
    "Within 5 s",
    "Worst gap",
    "Slowest, s",
    "Most MB",
    "Mean excess",
    "Worst excess",
]


@dataclass(frozen=True)
class Published:
    name: str
    value: float
    is_optimal: bool
    file: Path
    import_words: tuple[str, ...]


def published(bench: Bench, folder: str) -> list[Published]:
    assert bench.public
    entries = []
    with (bench.public / folder / "optima.csv").open() as file:
        for row in csv.DictReader(file):
            stem, _, size = row["instance"].replace("_", ".").partition(".")
            flag = {"orlib-cap": "--capacity", "weber": "--stations", "solomon": "--customers"}.get(folder, "")
            words = ("tsplib" if folder == "weber" else folder, *((flag, size.lstrip("m")) if size else ()))
            source = bench.public / folder / f"{stem}.{'tsp' if folder == 'weber' else 'txt'}"
            entries.append(Published(row["instance"], float(row["value"]), row["status"] == "optimal", source, words))
    return entries


def solve(bench: Bench, entry: Published, limit: int) -> Run:
    form, *words = entry.import_words
    run = wasteopt("solve", bench.make(entry.name, "import", form, entry.file, *words), "--time-limit", limit)
    if (run.result["bound"] or 0) > entry.value * (1 + 1e-6):
        raise SystemExit(f"{entry.name}: the bound passes the published value")
    if entry.is_optimal and run.result["value"] < entry.value * (1 - 1e-6):
        raise SystemExit(f"{entry.name}: the plan beats the published optimum")
    return run


def summarise(bench: Bench, title: str, entries: list[Published], limit: int) -> list[str]:
    runs = [solve(bench, entry, limit) for entry in entries]
    excess = [max(run.result["value"] / entry.value - 1, 0) for run, entry in zip(runs, entries, strict=True)]
    proved = [run.seconds for run in runs if run.result["status"] == "optimal"]
    counts = [str(limit), f"{len(proved)} of {len(entries)}", str(sum(seconds <= 5 for seconds in proved))]
    most = [gap_in_words(max(run.gap for run in runs)), f"{max(run.seconds for run in runs):.1f}", megabytes(runs)]
    return [title, *counts, *most, percent(statistics.fmean(excess)), percent(max(excess))]


def location(bench: Bench) -> Table:
    orlib = published(bench, "orlib-cap")
    return [
        HEADER,
        summarise(bench, "OR-Library, cap41–134", [entry for entry in orlib if "_" not in entry.name], 60),
        summarise(bench, "OR-Library, capa–c", [entry for entry in orlib if "_" in entry.name], 60),
        summarise(bench, "Holmberg", published(bench, "holmberg"), 60),
        summarise(bench, "Two-stage", published(bench, "two-stage"), 60),
        summarise(bench, "Weber, p654", published(bench, "weber"), 5),
    ]


def solomon(bench: Bench) -> Table:
    table = [HEADER]
    for size in (25, 100):
        entries = [entry for entry in published(bench, "solomon") if entry.name.endswith(f".{size}")]
        table.append(summarise(bench, f"{size} customers", entries, 60))
    return table
