# The routes between Santiago and Lima that CARSAMMA studied in 2003. The traffic is simulated.
id: santiago-lima
kind: corridor
name: Santiago-Lima (simulated traffic)
rnp: 10
spacingNm: 50
levels: {from: 290, to: 410}
priorFlights: 21113
routes:
  - name: UL780
    gate: SORTA
    fixes:
      - {name: MOXES, lat: -14.275, lon: -77.41833}
      - {name: SORTA, lat: -18.35, lon: -76.30333}
      - {name: SULNA, lat: -27.77833, lon: -73.34}
  - name: UL302
    gate: IREMI
    fixes:
      - {name: ILMAR, lat: -14.275, lon: -76.51333}
      - {name: IREMI, lat: -18.35, lon: -75.38333}
      - {name: ATEDA, lat: -27.52833, lon: -72.44333}
windows: [7d, 30d, 365d]
fixed: {lateral-overlap/0: 0.058} # as RVSM's studies took it, before satellite navigation
limits: {lateral-risk: 5e-9}
