# Italy as in Milano 2021, with the five built-in drones. The register is simulated, and the city and the rate of failures are made up.
id: italy
kind: drone-region
name: Italy's drones (simulated register)
region: DEMO-IT
areaKm2: 302073
ceilingM: 120
limits: {mid-air-rate: 1e-6}
groundRisk:
  population: simulated-city.asc
  heightM: 60
  failuresPerHour: 1e-5
  missions:
    - {name: hospital-run, drone: matrice-600-pro, airRisk: b, topSpeedMs: 18.1, path: [[45.06, 7.665], [45.07, 7.675], [45.08, 7.71]]}
