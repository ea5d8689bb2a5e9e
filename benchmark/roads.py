"""The time and the memory for all drives between some places, on a real town and on grids of growing size."""

import math
import os
import random
from pathlib import Path

from .measure import Bench, Run, wasteopt
from .seeds import SEEDS, megabytes, seconds
from .tables import Table

# The west, south, east and north of the places.
Box = tuple[float, float, float, float]

HEIDELBERG: Box = (8.655, 49.385, 8.715, 49.425)
TOWN_PLACES = 2000
GRID_PLACES = 10
GRID_SEGMENTS = [250_000, 1_000_000]
# About 50 m.
GRID_STEP = 0.0005


def write_grid(file: Path, segments: int) -> Box:
    side = math.ceil(math.sqrt(segments / 2)) + 1
    with file.open("w") as text:
        text.write('<osm version="0.6">\n')
        for node in range(side * side):
            lon, lat = node % side * GRID_STEP, node // side * GRID_STEP
            text.write(f'<node id="{node}" lon="{lon:.4f}" lat="{lat:.4f}"/>\n')
        rows = [range(line * side, (line + 1) * side) for line in range(side)]
        columns = [range(line, side * side, side) for line in range(side)]
        for way, nodes in enumerate(rows + columns):
            references = "".join(f'<nd ref="{node}"/>' for node in nodes)
            text.write(f'<way id="{way}">{references}<tag k="highway" v="residential"/></way>\n')
        text.write("</osm>\n")
    return (0, 0, (side - 1) * GRID_STEP, (side - 1) * GRID_STEP)


def first_and_second(folder: Path, roads: Path, box: Box, places: int, seed: int) -> tuple[Run, Run]:
    folder.mkdir()
    dice = random.Random(seed)
    west, south, east, north = box
    rows = [f"p{place},{dice.uniform(west, east)},{dice.uniform(south, north)}\n" for place in range(places)]
    (folder / "centres.csv").write_text("id,lon,lat\n" + rows[0])
    (folder / "bins.csv").write_text("id,lon,lat\n" + "".join(rows[1:]))
    (folder / "instance.yaml").write_text(
        f"model: routing\nroads: {{file: '{roads.resolve()}', snap: 5}}\ncentres: centres.csv\n"
        "bins: {file: bins.csv, defaults: {weight: 1}}\nvehicles: [{id: truck, centre: p0, role: collect}]\n"
    )
    os.environ["WASTEOPT_CACHE"] = str(folder / "cache")
    return wasteopt("check", folder), wasteopt("check", folder)


def roads(bench: Bench) -> Table:
    assert bench.public
    networks = [("Heidelberg", bench.public / "roads" / "heidelberg.osm.pbf", HEIDELBERG, TOWN_PLACES)]
    for segments in GRID_SEGMENTS:
        file = bench.scratch / f"grid-{segments}.osm"
        networks.append((f"A grid of {segments:,} segments", file, write_grid(file, segments), GRID_PLACES))
    table = [["Network", "Places", "First run, s", "Most MB", "Second run, s"]]
    for name, file, box, places in networks:
        pairs = [first_and_second(bench.scratch / f"{file.stem}-{seed}", file, box, places, seed) for seed in SEEDS]
        firsts, later = [first for first, _ in pairs], [second for _, second in pairs]
        table.append([name, f"{places:,}", seconds(firsts), megabytes(firsts), seconds(later)])
    return table
