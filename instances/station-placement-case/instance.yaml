# The four costs are those of Liang and Liu (2018). Places and tonnages are synthetic.
# With no table of stations they may stand anywhere; max_stations is the paper's.
# Made by: wasteopt generate station-placement --size 64,0,3 --seed 1
format: 1
model: station-placement
name: "Synthetic communities with the costs of Jiangbei"
parameters:
  collection_cost: 1              # per t·km from a source to a station
  haul_cost: 0.5                  # per t·km from a station to a landfill
  fixed_cost: 250000              # of an open station, for the period
  processing_cost: 2              # per t handled
  max_stations: 6                 # the most stations to open
  # days:                         # the period that fixed_cost pays for
  # min_stations:                 # the fewest stations to open
  # assignment:                   # single, or split if a source may use several stations
  # speed:                        # km/h, for the table of travel times
  # band:                         # km, for the table of distances
  # earth_radius:                 # km, for distances between lon/lat places

# waste (optional): t/day
# population (optional): people, where waste is not given
# waste_per_person (optional): t/day
# consumption (optional): a factor on the waste per person
sources: sources.csv

# capacity (optional): t/day
landfills: landfills.csv
