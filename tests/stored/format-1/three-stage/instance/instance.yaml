# Every value in the tables is synthetic, drawn from the intervals of Yu and Solvang (2017), Table 2.
# The three exponents are assumptions.
# Replace the tables with your own. A place is `x`, `y` in km, or `lon`, `lat` in degrees.
# `wasteopt check` on this folder shows what was understood.
format: 1
model: three-stage
name: "Drawn from the intervals of Yu and Solvang"
parameters:
  size_exponent: 1                # on a community's population
  impact_exponent: 2              # on a facility's impact; without it there is no impact objective
  distance_exponent: 0.8          # on the distance to a community
  # max_stations:                 # the most stations to open
  # max_plants:                   # the most plants to open
  # max_landfills:                # the most landfills to open
  # exclusive_modes:              # true if a source sends all or none of its waste through stations
  # transport_cost:               # per unit·km, where no link gives a cost
  # transport_emissions:          # per unit·km, where no link gives emissions
  # earth_radius:                 # km, for distances between lon/lat places

# waste: in any unit
# population (optional): for the impact
sources: sources.csv

# fixed_cost: of an open facility
# unit_cost (optional): per unit that enters
# capacity (optional): the most that enters
# min_throughput (optional): the least that enters when open
# output_rate (optional): what leaves per unit that enters
stations: stations.csv

# fixed_cost: of an open facility
# unit_cost (optional): per unit that enters
# capacity (optional): the most that enters
# min_throughput (optional): the least that enters when open
# output_rate (optional): what leaves per unit that enters
# revenue (optional): per unit that enters
# impact (optional): its level of harm to communities
plants: plants.csv

# fixed_cost: of an open facility
# unit_cost (optional): per unit that enters
# capacity (optional): the most that enters
# min_throughput (optional): the least that enters when open
# impact (optional): its level of harm to communities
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
# distance: between the two
# compensation (optional): a factor on the facility's impact
exposure: exposure.csv
