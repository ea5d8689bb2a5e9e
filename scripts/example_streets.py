"""Writes instances/collection-streets/town.osm: the streets and bins of a town that does not exist."""

import math
import random
from pathlib import Path
from xml.etree.ElementTree import Element, ElementTree, SubElement, indent

TARGET = Path(__file__).parent.parent / "instances/collection-streets/town.osm"
COLUMNS, ROWS = 12, 9
#: The corner of the town, and the side of a block, in degrees.
WEST, SOUTH = 11.3, 44.5
BLOCK_LON, BLOCK_LAT = 0.003, 0.002
#: A river runs east of this column, and only these rows cross it.
RIVER_AFTER, BRIDGES = 6, (1, 6)
BINS = 45
#: The bins within this many blocks of the market are collected more often.
MARKET, CENTRE_BLOCKS = (4, 4), 2.5


def crossing(column: int, row: int) -> int:
    return 1 + row * COLUMNS + column


def tag(element: Element, tags: dict[str, str]) -> None:
    for key, value in tags.items():
        SubElement(element, "tag", k=key, v=value)


def add_node(osm: Element, number: int, column: float, row: float, tags: dict[str, str]) -> None:
    lon = WEST + BLOCK_LON * (column + 0.3 * math.sin(row / 2))
    lat = SOUTH + BLOCK_LAT * (row + 0.4 * math.sin(column / 3))
    node = SubElement(osm, "node", id=str(number), lat=f"{lat:.6f}", lon=f"{lon:.6f}")
    tag(node, tags)


def streets() -> list[tuple[list[int], dict[str, str]]]:
    """Main roads over the bridges, and side streets of which some are one-way."""
    ways = []
    for row in range(ROWS):
        nodes = [crossing(column, row) for column in range(COLUMNS)]
        if row in BRIDGES:
            ways.append((nodes, {"highway": "secondary"}))
        else:
            for bank in (nodes[: RIVER_AFTER + 1], nodes[RIVER_AFTER + 1 :]):
                ways.append((bank, {"highway": "residential"}))
    for column in range(COLUMNS):
        nodes = [crossing(column, row) for row in range(ROWS)]
        oneway = {2: "yes", 3: "-1", 9: "yes"}.get(column, "no")
        ways.append((nodes, {"highway": "residential", "oneway": oneway}))
    return ways


def main() -> None:
    dice = random.Random(1)
    osm = Element("osm", version="0.6", generator="scripts/example_streets.py")
    for row in range(ROWS):
        for column in range(COLUMNS):
            add_node(osm, crossing(column, row), column, row, {})
    blocks = [(c, r) for c in range(COLUMNS) for r in range(ROWS - 1)]
    for number, (column, row) in enumerate(dice.sample(blocks, BINS), start=1001):
        tags = {"amenity": "recycling"}
        if math.dist((column, row), MARKET) <= CENTRE_BLOCKS:
            tags["visits"] = "2"
        add_node(osm, number, column + 0.03, row + 0.5, tags)
    for number, (nodes, tags) in enumerate(streets(), start=1):
        way = SubElement(osm, "way", id=str(number))
        for node in nodes:
            SubElement(way, "nd", ref=str(node))
        tag(way, tags)
    indent(osm)
    ElementTree(osm).write(TARGET, encoding="UTF-8", xml_declaration=True)


if __name__ == "__main__":
    main()
