# Every value in the tables is synthetic, drawn from the intervals of Yu and Solvang (2017), Table 2.
# The three exponents and the units are assumptions.
# Replace the tables with your own. A place is `x`, `y` in km, or `lon`, `lat` in degrees.
# `wasteopt check` on this folder shows what was understood.
format: 1
model: three-stage
name: "Drawn from the intervals of Yu and Solvang"
units: {weight: kg, period: year}
parameters:
  size_exponent: 1                # the power of a community's population
  impact_exponent: 2              # the power of a facility's impact; without it there is no impact objective
  distance_exponent: 0.8          # the power of the distance to a community
  # max_stations:                 # the most stations to open
  # max_plants:                   # the most plants to open
  # max_landfills:                # the most landfills to open
  # exclusive_modes:              # true if a source sends all or none of its waste through stations
  # transport_cost:               # money per unit·km, where no link gives a cost
  # transport_emissions:          # per unit·km, where no link gives emissions
  # collection_cost:              # money per unit·km from a source, in place of transport_cost
  # haul_cost:                    # money per unit·km from a facility, in place of transport_cost
  # collection_emissions:         # per unit·km from a source, in place of transport_emissions
  # haul_emissions:               # per unit·km from a facility, in place of transport_emissions
  # earth_radius:                 # km, for distances between lon/lat places
  # detour:                       # a factor on the distances that come from places
  # metric:                       # straight, or manhattan for x and y

# waste: in any unit of weight, for any one period
# population (optional): for the impact
sources: sources.csv

# fixed_cost: money for an open facility, for the period of the waste
# unit_cost (optional): money per unit that enters
# capacity (optional): the most that enters in the period
# min_throughput (optional): the least that enters in the period when open
# output_rate (optional): what leaves per unit that enters
# must_open (optional): true if it is open in every plan
stations: stations.csv

# fixed_cost: money for an open facility, for the period of the waste
# unit_cost (optional): money per unit that enters
# capacity (optional): the most that enters in the period
# min_throughput (optional): the least that enters in the period when open
# output_rate (optional): what leaves per unit that enters
# revenue (optional): money per unit that enters
# impact (optional): its level of harm to communities
# must_open (optional): true if it is open in every plan
plants: plants.csv

# fixed_cost: money for an open facility, for the period of the waste
# unit_cost (optional): money per unit that enters
# capacity (optional): the most that enters in the period
# min_throughput (optional): the least that enters in the period when open
# impact (optional): its level of harm to communities
# must_open (optional): true if it is open in every plan
landfills: landfills.csv

# from: an id
# to: an id
# distance (optional): km
# cost (optional): per unit carried
# emissions (optional): per unit carried
# time (optional): minutes
links: links.csv

# facility: a plant or a landfill
# community: a source
# distance: km between the two
# compensation (optional): a factor on the facility's impact
exposure: exposure.csv
