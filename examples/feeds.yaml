# Feeds on this machine, for `run --feeds`. docs/feeds.md has every key.
feeds:
  - {name: logs, type: folder, folder: drop, site: airport/site.yaml}
  - {name: receiver, type: sbs, host: 127.0.0.1, port: 30003}
  - {name: radar, type: asterix, port: 8600, radar: {lat: 45.002, lon: 12.01, elevationFt: 60}}
