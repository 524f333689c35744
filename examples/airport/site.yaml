# A made-up regional airport, with two weeks of simulated movements beside this file.
id: example-airport
kind: airport
name: Example airport (simulated traffic)
clock: events # recorded traffic; leave this out for a live feed
windows: [7d, 365d]
airport: XMPL
runways:
  - ends: # an end is where a take-off in that direction starts
      - {name: 09, lat: 45.0, lon: 12.0}
      - {name: 27, lat: 45.0, lon: 12.028, displacedM: 150}
points:
  - {name: school, lat: 45.0012, lon: 12.045}
  - {name: village, lat: 45.0005, lon: 11.975}
zones: [1e-5, 1e-6]
population: simulated-people.asc
excursions: {safetyAreaM: 240}
consequences: {}
limits:
  individual-risk: 1e-5
  individual-risk/school: 1e-6
