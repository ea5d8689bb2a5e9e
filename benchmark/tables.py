"""Markdown tables, kept between markers in docs/."""

import os
import platform
import re
from pathlib import Path

# The header, then the rows.
Table = list[list[str]]

DOCS = Path(__file__).parent.parent / "docs"


def machine() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return f"{os.cpu_count()} logical cores, {model[1] if model else platform.machine()}"


def publish(name: str, table: Table) -> None:
    rows = [table[0], ["---"] * len(table[0]), *table[1:]]
    text = "".join(f"| {' | '.join(row)} |\n" for row in rows) + f"\nMeasured on {machine()}.\n"
    print(text)
    start, end = f"<!-- table: {name} -->\n", "<!-- end -->"
    for page in DOCS.glob("*.md"):
        before, found, rest = page.read_text().partition(start)
        if found:
            page.write_text(before + start + text + rest[rest.index(end) :])
