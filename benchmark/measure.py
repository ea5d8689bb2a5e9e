"""Running a program, with its wall clock and peak memory."""

import json
import math
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

INSTANCES = Path(__file__).parent / "instances"
NO_PLAN = 4
# The gap that counts as optimal.
OPTIMAL = 1e-6


@dataclass(frozen=True)
class Run:
    result: dict[str, Any]
    seconds: float
    megabytes: float

    @property
    def gap(self) -> float:
        """Infinite without a plan or a bound."""
        return math.inf if self.result["gap"] is None else float(self.result["gap"])


def percent(share: float) -> str:
    return f"{share:.3%}" if abs(share) < 1e-3 else f"{share:.2%}"


def gap_in_words(share: float) -> str:
    if math.isinf(share):
        return "none"
    return "optimal" if share <= OPTIMAL else percent(share)


def measure(*words: object) -> Run:
    """Runs a program that prints JSON."""
    command = [str(word) for word in words]
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        started = time.perf_counter()
        process = subprocess.Popen(command, stdout=output, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if process.returncode not in (0, NO_PLAN):
            sys.exit(f"{' '.join(command)} failed:\n{errors.read().decode()}")
        return Run(json.load(output), seconds, usage.ru_maxrss / 1024)


def wasteopt(*words: object) -> Run:
    run = measure(os.environ["WASTEOPT"], *words, "--json")
    if words[0] in ("solve", "front", "search"):
        outcome = [run.result.get(field) for field in ("status", "value", "gap")]
        print(*words, "->", *outcome, f"{run.seconds:.1f} s", file=sys.stderr)
    return run


def peer(name: str, *words: object, python: str = sys.executable) -> Run:
    return measure(python, "-m", f"benchmark.peers.{name}", *words)


@dataclass(frozen=True)
class Bench:
    scratch: Path
    public: Path | None
    everything: bool

    def folder(self, name: str) -> Path:
        return Path(tempfile.mkdtemp(prefix=f"{name}-", dir=self.scratch))

    def make(self, name: str, *words: object) -> Path:
        """The instance that `import` or `generate` writes."""
        folder = self.folder(name)
        wasteopt(*words, "--out", folder)
        return folder

    def keep(self, run: Run) -> Path:
        file = self.folder("result") / "result.json"
        file.write_text(json.dumps(run.result))
        return file

    def hypervolume_ratio(self, run: Run, reference: Path) -> float:
        if not run.result["points"]:
            return 0.0
        scores = wasteopt("score", self.keep(run), "--reference", reference).result
        return float(scores["fronts"][0]["hypervolume_ratio"])
