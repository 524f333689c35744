# Italy as in Milano 2021, with the five built-in drones. The register is simulated.
id: italy
kind: drone-region
name: Italy's drones (simulated register)
region: DEMO-IT
areaKm2: 302073
ceilingM: 120
limits: {mid-air-rate: 1e-6}
