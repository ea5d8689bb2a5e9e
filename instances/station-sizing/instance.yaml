# The parameters are those of Wan et al. (2024), Table 3; capacities are in the range of its Tables 1 and 2.
# Places, tonnages and populations are synthetic.
# Replace the tables with your own. A place is `x`, `y` in km, or `lon`, `lat` in degrees.
# `wasteopt check` on this folder shows what was understood.
format: 1
model: station-sizing
name: "Synthetic deposit points with the costs of Gongbei"
units: {money: CNY}
parameters:
  years: 20                       # years of service that the cost covers
  tank_capacity: 10               # t in a full tank
  min_load: 0.8                   # the share of a tank that must be filled
  build_cost: 100000              # money per t/day built, paid once
  operating_cost: 22              # money per t handled
  collection_cost: 50             # money per t·km from a source to a station
  haul_cost: 2.7                  # money per t·km to a disposal site, paid for full tanks
  nuisance_scale: 0.025           # θ, the scale of the nuisance; without it there is no nuisance objective
  nuisance_offset: 0.001          # ε, km added to each distance in the nuisance
  alpha: 0.5                      # how much the likely amount counts against the low and the high one; it is no safety margin
  # budget:                       # money for the whole cost, over all years
  # assignment:                   # single, split or nearest
  # max_distance:                 # km from a source to where it is sent
  # max_time:                     # minutes from a source to where it is sent
  # speed:                        # km/h, for max_time without roads
  # earth_radius:                 # km, for distances between lon/lat places
  # detour:                       # a factor on the distances that come from places
  # metric:                       # straight, or manhattan for x and y

# population (optional): people who live there, for the nuisance
# waste (optional): t/day, if it is known
# waste_low (optional): t/day at least
# waste_mid (optional): t/day most likely
# waste_high (optional): t/day at most
sources: sources.csv

# capacity (optional): the most t/day that can be built
# build_cost: money per t/day built, paid once
# operating_cost: money per t handled
# must_open (optional): true if it is open in every plan
stations: stations.csv

# capacity (optional): t/day
disposal_sites: disposal_sites.csv
