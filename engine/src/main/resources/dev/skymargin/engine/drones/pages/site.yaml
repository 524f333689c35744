# Drones and low manned traffic over one region.
id: %2$s
kind: drone-region
region: "%1$s" # the code that its register's records carry
# clock: events # for a past register; the default follows the wall clock
areaKm2: 10000 # made up: put your own in its place
# boundary: region.geojson # in place of areaKm2; needed for surveillance
# groundElevationFt: 300 # with a boundary, low traffic is observed from positions
# terrain: heights.tif # in place of level ground
ceilingM: 120 # the highest that drones fly
# drones: [mini-2, matrice-600-pro] # default: all that are built in
# traffic:
#   rotorcraft: {hoursPerYear: 200}
# missions: # each has a mid-air rate of its own
#   - {name: survey, drone: mini-2, path: [[45.06, 7.67], [45.08, 7.71]]}
# limits: {mid-air-rate: 1e-7} # collisions per flight hour
