# Bin weights of 40 to 50 kg, 3 t collecting trucks and the threshold of 70% are those of Hashemi-Amiri et al. (2023).
# All else is synthetic. Times come from places, where the paper draws each from 30 to 40 minutes.
# Replace the tables with your own. A place is `x`, `y` in km, or `lon`, `lat` in degrees.
# `wasteopt check` on this folder shows what was understood.
format: 1
model: routing
name: "Synthetic bins at the sizes of Hashemi-Amiri et al."
units: {weight: kg}
parameters:
  confidence: 0.95                # the probability with which the profit is reached, from 0.5 to below 1
  speed: 20                       # km/h, where no link gives a time
  capacity: 60                    # what a bin holds
  threshold: 0.7                  # the fill from which a bin must be emptied; 0 for always
  service: 5                      # minutes to empty a bin
  # min_delivered:                # the share of each type that a centre must send on
  # earth_radius:                 # km, for distances between lon/lat places
  # detour:                       # a factor on the distances that come from places
  # metric:                       # straight, or manhattan for x and y

# weight: what is in it, in any unit of weight
# capacity (optional): what a bin holds
# threshold (optional): the fill from which a bin must be emptied; 0 for always
# earliest (optional): when service may start at the earliest, as 07:30 or in minutes
# latest (optional): when service may start at the latest
# service (optional): minutes to empty a bin
bins: bins.csv

# capacity (optional): the most it receives
# closes (optional): when collecting trips must be back, as 16:00 or in minutes
# must_open (optional): true if it is open in every plan
centres: centres.csv

# centre: where it starts and ends
# role: collect or deliver
# capacity (optional): the most it carries
# count (optional): how many alike
# unit_cost (optional): money per unit delivered
vehicles: vehicles.csv

plants: plants.csv

# share: of the weight that a centre receives
# profit_mean: money per unit delivered
# profit_sd: its standard deviation
waste_types: waste_types.csv

# plant: a plant
# type: a type that it takes
# capacity (optional): the most it takes of that type
plant_capacities: plant_capacities.csv
