# Places, weights and costs are synthetic, and are our own assumptions.
# Replace the tables with your own. A place is `x`, `y` in km, or `lon`, `lat` in degrees.
# `wasteopt check` on this folder shows what was understood.
format: 1
model: collection
name: "A synthetic town's rounds"
units: {money: EUR, weight: kg}
parameters:
  days: 2                         # the working days after which the rounds repeat
  speed: 20                       # km/h, where neither a link nor the roads give a time
  service: 3                      # minutes to empty a bin
  break: 30                       # minutes of rest in a shift that spans break_latest
  break_earliest: "10:30"         # when the break may start at the earliest
  break_latest: "12:00"           # when the break may start at the latest
  # earth_radius:                 # km, for distances between lon/lat places
  # detour:                       # a factor on the distances that come from places
  # metric:                       # straight, or manhattan for x and y

# weight: what it holds at each visit, in any unit of weight
# service (optional): minutes to empty a bin
# earliest (optional): when service may start at the earliest, as 07:30 or in minutes
# latest (optional): when service may start at the latest
# visits (optional): on how many of the days it is emptied
bins: bins.csv

# opens (optional): when a shift may leave at the earliest
# closes (optional): when a shift must be back
# must_open (optional): true if it is open in every plan
depots: depots.csv

# service (optional): minutes to unload
# earliest (optional): when service may start at the earliest, as 07:30 or in minutes
# latest (optional): when service may start at the latest
# fee (optional): money per unit of weight
# must_open (optional): true if it is open in every plan
unloading_sites: unloading_sites.csv

# depot: where its shifts start and end
# capacity (optional): the most it carries between two unloadings
# count (optional): how many alike; each works one shift a day
# max_shift (optional): minutes of a shift, with waiting and the break
# daily_capacity (optional): the most that a shift collects
# max_stops (optional): the most bins in a shift
# shift_cost (optional): money for each shift
# km_cost (optional): money per km
# hour_cost (optional): money per hour of driving
vehicles: vehicles.csv
