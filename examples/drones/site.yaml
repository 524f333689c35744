# Italy in 2019. The area and the counts beside this file are those of Milano 2021.
id: example-drones
kind: drone-region
name: Italy, 2019
clock: events
region: IT
areaKm2: 302073
ceilingM: 120
