# A made-up airport whose simulated feed loses more and more. Its days pass in seconds, so it keeps their clock.
id: lakeside
kind: airport
name: Lakeside (simulated traffic)
clock: events
airport: DEMO-LAKE
runways:
  - ends:
      - {name: 09, lat: 45.0, lon: 12.0}
      - {name: 27, lat: 45.0, lon: 12.03}
  - ends:
      - {name: 18, lat: 45.025, lon: 11.995}
      - {name: 36, lat: 45.005, lon: 11.995}
points:
  - {name: school, lat: 45.0002, lon: 12.06}
zones: [1e-5, 1e-6]
windows: [7d, 365d]
limits: {individual-risk: 1e-6}
