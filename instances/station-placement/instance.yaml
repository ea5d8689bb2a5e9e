# The four costs are those of Liang and Liu (2018). Places and tonnages are synthetic.
# Replace the tables with your own. A place is `x`, `y` in km, or `lon`, `lat` in degrees.
# `wasteopt check` on this folder shows what was understood.
format: 1
model: station-placement
name: "Synthetic communities with the costs of Jiangbei"
parameters:
  collection_cost: 1              # per t·km from a source to a station
  haul_cost: 0.5                  # per t·km from a station to a landfill
  fixed_cost: 250000              # of an open station, for the period
  processing_cost: 2              # per t handled
  # days:                         # the period that fixed_cost pays for
  # min_stations:                 # the fewest stations to open
  # max_stations:                 # the most stations to open
  # assignment:                   # single, or split if a source may use several stations
  # speed:                        # km/h, for the table of travel times
  # band:                         # km, for the table of distances
  # earth_radius:                 # km, for distances between lon/lat places

# waste (optional): t/day
# population (optional): people, where waste is not given
# waste_per_person (optional): t/day
# consumption (optional): a factor on the waste per person
sources: sources.csv

# fixed_cost (optional): of an open station, for the period
# processing_cost (optional): per t handled
# capacity (optional): t/day
stations: stations.csv

# capacity (optional): t/day
landfills: landfills.csv
