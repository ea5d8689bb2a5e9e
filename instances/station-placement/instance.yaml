# The four costs are those of Liang and Liu (2018). Places and tonnages are synthetic.
# Replace the tables with your own. A place is `x`, `y` in km, or `lon`, `lat` in degrees.
# `wasteopt check` on this folder shows what was understood.
format: 1
model: station-placement
name: "Synthetic communities with the costs of Jiangbei"
units: {money: USD}
parameters:
  collection_cost: 1              # money per t·km from a source to a station
  haul_cost: 0.5                  # money per t·km from a station to a landfill
  fixed_cost: 250000              # money for an open station, for the whole period: a year, unless days is given
  processing_cost: 2              # money per t handled
  # days:                         # the days that all costs are for, the fixed ones too
  # min_stations:                 # the fewest stations to open
  # max_stations:                 # the most stations to open
  # assignment:                   # single, or split if a source may use several stations
  # direct_haul:                  # true if a source may go straight to a landfill
  # max_distance:                 # km from a source to where it is sent
  # max_time:                     # minutes from a source to where it is sent
  # speed:                        # km/h, for travel times without roads
  # band:                         # km, for the table of distances
  # earth_radius:                 # km, for distances between lon/lat places
  # detour:                       # a factor on the distances that come from places
  # metric:                       # straight, or manhattan for x and y

# waste (optional): t/day
# population (optional): people, where waste is not given
# waste_per_person (optional): t/day
# consumption (optional): a factor on the waste per person
sources: sources.csv

# fixed_cost (optional): money for an open station, for the whole period: a year, unless days is given
# processing_cost (optional): money per t handled
# capacity (optional): t/day
# must_open (optional): true if it is open in every plan
stations: stations.csv

# capacity (optional): t/day
# fee (optional): money per t
landfills: landfills.csv
