# An invented town. scripts/example_streets.py writes its streets and bins, and all figures are assumptions.
format: 1
model: collection
name: Riverside's glass rounds
units: {money: EUR, weight: kg}
roads: town.osm
parameters:
  days: 3                      # the rounds repeat after three working days
  service: 10                  # minutes at a bin
  break: 30
  break_earliest: "08:30"
  break_latest: "09:30"
bins: {file: town.osm, where: {amenity: recycling}, defaults: {weight: 400, visits: 1}}
depots:
  - {id: Yard, lon: 11.3003, lat: 44.5020, opens: "07:00", closes: "11:00"}
unloading_sites:
  - {id: Tip, lon: 11.3330, lat: 44.5150, service: 15}
vehicles:
  - {id: Truck, depot: Yard, count: 2, capacity: 3000, shift_cost: 150, km_cost: 1.2}
