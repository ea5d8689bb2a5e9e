"""PyVRP on one of Solomon's files, with distances cut down to one decimal. Arguments: the file, and seconds."""

import json
import sys

import pyvrp
from pyvrp.stop import MaxRuntime

# PyVRP counts in whole numbers, so everything is in tenths.
SCALE = 10


def main(file: str, seconds: str) -> None:
    with open(file) as lines:
        rows = [[int(word) for word in words] for words in map(str.split, lines) if words and words[0].isdigit()]
    (vehicles, capacity), depot, *customers = rows
    model = pyvrp.Model()
    places = [model.add_location(row[1], row[2]) for row in (depot, *customers)]
    model.add_depot(places[0], tw_late=SCALE * depot[5])
    model.add_vehicle_type(vehicles, capacity=capacity, tw_late=SCALE * depot[5])
    for place, (*_, demand, ready, due, service) in zip(places[1:], customers, strict=True):
        model.add_client(
            place, delivery=demand, tw_early=SCALE * ready, tw_late=SCALE * due, service_duration=SCALE * service
        )
    for start in places:
        for end in places:
            tenths = int(SCALE * ((start.x - end.x) ** 2 + (start.y - end.y) ** 2) ** 0.5)
            model.add_edge(start, end, distance=tenths, duration=tenths)
    result = model.solve(MaxRuntime(float(seconds)), seed=1, display=False)
    print(json.dumps({"status": "feasible", "value": result.cost() / SCALE}))


main(*sys.argv[1:])
