# The runways of Toulouse-Blagnac, to about 10 m. The points and the town are made up, and the traffic is simulated.
id: toulouse
kind: airport
name: Toulouse-Blagnac (simulated traffic)
airport: DEMO # not LFBO, so that no real record can mix with the simulated ones
elevationFt: 499
population: simulated-town.asc
runways:
  - ends:
      - {name: 14R, lat: 43.6441, lon: 1.3459}
      - {name: 32L, lat: 43.6190, lon: 1.3721}
  - ends:
      - {name: 14L, lat: 43.6374, lon: 1.3576}
      - {name: 32R, lat: 43.6156, lon: 1.3802}
points:
  - {name: school, lat: 43.6040, lon: 1.3800}
  - {name: hospital, lat: 43.6090, lon: 1.4010}
  - {name: village, lat: 43.6650, lon: 1.3245}
windows: [30d, 365d]
limits:
  individual-risk: 1e-5
  individual-risk/school: 1e-6
