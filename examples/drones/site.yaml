# Italy in 2019. The area and the counts beside this file are those of Milano 2021.
id: example-drones
kind: drone-region
name: Italy, 2019, over a simulated town
clock: events
region: IT
areaKm2: 302073
ceilingM: 120
groundRisk: # over a made-up town, with a made-up rate of failures
  population: simulated-people.asc
  heightM: 60
  failuresPerHour: 1e-5
  missions:
    - {name: hospital-run, drone: matrice-600-pro, airRisk: b, topSpeedMs: 18.1, path: [[45.06, 7.665], [45.07, 7.675], [45.08, 7.71]]}
