# Parameters and waste types are those of Liu et al. (2023), Table 4, with hub and station costs as capital.
# Places and tonnages are synthetic, and the paper's limits of 18 hubs and 5 stations are left out.
# Made by: wasteopt generate underground --size 445,27,8 --seed 1
format: 1
model: underground
name: "A synthetic district with the costs of Nanjing"
units: {money: USD}
parameters:
  lifetime_days: 3650             # days over which what is paid once is spread
  hub_cost: 9344000               # money for each, paid once
  station_cost: 43800000          # money for each, paid once
  device_cost: 13000              # money for each, paid once
  feeder_pipe_cost: 250000        # money per km, paid once, from a source to a hub
  trunk_pipe_cost: 1900000        # money per km, paid once, from a hub to a station
  outlet_pipe_cost: 1900000       # money per km, paid once, from a station to a plant
  handling_cost: 40               # money per t
  trunk_cost: 0.25                # money per t·km in a trunk pipe
  device_capacity: 75             # t/day
  lane_capacity: 12               # t/day in one lane of a feeder pipe
  trunk_capacity: 550             # t/day
  station_capacity: 1000          # t/day
  hub_radius: 5                   # km from a source to its hub
  station_radius: 20              # km from a hub to its station
  max_devices: 3                  # the most devices at one hub
  source_area: 100                # m² of land freed at a source
  hub_area: 300                   # m² of land freed at a hub
  station_area: 800               # m² of land freed at a station
  land_cost: 1000                 # money per m² and year
  truck_load: 6                   # t on one of the trucks that the pipes replace
  truck_km_cost: 0.3135           # money per km, for the pollution and fuel of a truck
  # max_hubs:                     # the most hubs to open
  # max_stations:                 # the most stations to open
  # earth_radius:                 # km, for distances between lon/lat places
  # detour:                       # a factor on the distances that come from places
  # metric:                       # straight, or manhattan for x and y

# waste: t/day
sources: sources.csv

# must_open (optional): true if it is open in every plan
hubs: hubs.csv

# must_open (optional): true if it is open in every plan
stations: stations.csv

plants: plants.csv

# share: of each source's waste
# lane: types with the same lane share its capacity
# plant: where this type goes
# mode: pipe or road, from a station to the plant
# haul_cost: money per t·km to the plant
waste_types: waste_types.csv
