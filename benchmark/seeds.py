"""Synthetic rows run on five instances, and show the median and the worst."""

import statistics
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from .measure import Bench, Run, gap_in_words

# No method was tuned on these.
SEEDS = range(101, 106)


def generated(bench: Bench, model: str, size: str, *words: str) -> list[Path]:
    return [bench.make(model, "generate", model, "--size", size, *words, "--seed", seed) for seed in SEEDS]


def spread(
    figures: Sequence[float], in_words: Callable[[float], str], worst: Callable[[Iterable[float]], float] = max
) -> str:
    return f"{in_words(statistics.median(figures))} / {in_words(worst(figures))}"


def gaps(runs: list[Run]) -> str:
    return spread([run.gap for run in runs], gap_in_words)


def seconds(runs: list[Run]) -> str:
    return spread([run.seconds for run in runs], "{:.1f}".format)


def megabytes(runs: list[Run]) -> str:
    return f"{max(run.megabytes for run in runs):.0f}"
