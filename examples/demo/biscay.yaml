# A made-up upper airspace over the Atlantic, west of the Bay of Biscay. The traffic is simulated.
id: biscay
kind: airspace
name: Biscay upper airspace (simulated traffic)
windows: [24h, 30d]
warmUp: 1h
airspace: XBIS
boundary:
  type: Polygon
  coordinates: [[[-15.1, 44.1], [-14.2, 43.85], [-13, 44.05], [-12.9, 44.8], [-13.8, 45.15], [-14.9, 44.95], [-15.1, 44.1]]]
levels: {from: 290, to: 410}
limits:
  separation-losses: 1.2 # a warning at the first loss, and a breach at the second
