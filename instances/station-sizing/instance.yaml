# The parameters are those of Wan et al. (2024), Table 3; capacities are in the range of its Tables 1 and 2.
# Places, tonnages and populations are synthetic.
# Replace the tables with your own. A place is `x`, `y` in km, or `lon`, `lat` in degrees.
# `wasteopt check` on this folder shows what was understood.
format: 1
model: station-sizing
name: "Synthetic deposit points with the costs of Gongbei"
parameters:
  years: 20                       # the service life that the cost covers
  tank_capacity: 10               # t in a full tank
  min_load: 0.8                   # the share of a tank that must be filled
  build_cost: 100000              # per t/day built
  operating_cost: 22              # per t handled
  collection_cost: 50             # per t·km from a source to a station
  haul_cost: 2.7                  # per t·km to a disposal site, paid for full tanks
  nuisance_scale: 0.025           # θ; without it there is no nuisance objective
  nuisance_offset: 0.001          # ε, km added to each distance in the nuisance
  alpha: 0.5                      # the weight on waste_mid in a fuzzy amount; it is no safety margin
  # budget:                       # for the whole cost, over all years
  # assignment:                   # single, split or nearest
  # earth_radius:                 # km, for distances between lon/lat places

# population (optional): people who live there, for the nuisance
# waste (optional): t/day, if it is known
# waste_low (optional): t/day at least
# waste_mid (optional): t/day most likely
# waste_high (optional): t/day at most
sources: sources.csv

# capacity (optional): the most t/day that can be built
# build_cost: per t/day built
# operating_cost: per t handled
stations: stations.csv

# capacity (optional): t/day
disposal_sites: disposal_sites.csv
