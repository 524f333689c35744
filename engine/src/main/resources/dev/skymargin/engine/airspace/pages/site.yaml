# Any volume, with every pair of aircraft in it.
id: %2$s
kind: airspace
# clock: events # for recorded traffic; the default follows the wall clock
airspace: %1$s # height deviations name this as their route
boundary: # made up: put your own in its place, or the name of a GeoJSON or KML file
  type: Polygon
  coordinates: [[[-22, 0], [-18, 0], [-18, 2], [-22, 2], [-22, 0]]] # longitude, latitude
levels: {from: 290, to: 410} # from 28,500 ft up to 41,500 ft
minima: {horizontalNm: 5, verticalFt: 1000, toleranceFt: 200}
limits:
  vertical-risk: 2.5e-9 # fatal accidents per flight hour
  # separation-losses/0-25: 0.5 # no loss that keeps under a quarter of the minima
