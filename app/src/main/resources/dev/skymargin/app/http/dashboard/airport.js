import { h, render, tags, useLayoutEffect, useRef } from "./dom.js";
import { number, percentOfLimit, whole } from "./format.js";
import { glyph, note, panel } from "./parts.js";
import { useResource } from "./resource.js";

const { div, li, span, ul } = tags;

/** Zones change slowly, and a map that is drawn again closes its tooltips. */
const REDRAW_MS = 800;

/** Leaflet would take a string for markup. */
function element(...content) {
  const node = document.createElement("span");
  render(content, node);
  return node;
}

/** The highest risk first. */
const levelsOf = (map) =>
  [...new Set(map.features.map((feature) => feature.properties.level).filter(Boolean))].sort(
    (one, other) => other - one,
  );

function layerOf(map) {
  const levels = levelsOf(map);
  const layer = L.featureGroup();
  for (const { geometry, properties: about } of map.features) {
    const places = L.GeoJSON.coordsToLatLngs(
      geometry.type === "Point" ? [geometry.coordinates] : geometry.coordinates,
      geometry.type === "Polygon" ? 1 : 0,
    );
    if (about.role === "zone") {
      (geometry.type === "Polygon" ? L.polygon : L.polyline)(places, {
        className: `zone zone-${Math.min(2, levels.indexOf(about.level))}`,
      })
        .bindTooltip(element(`${about.name}: ${whole(about.lengthM)} m long`), { sticky: true })
        .addTo(layer);
    } else if (about.role === "runway") {
      L.polyline(places, { className: "runway", lineCap: "butt" })
        .bindTooltip(element(`Runway ${about.name}`), { sticky: true })
        .addTo(layer);
    } else if (about.role === "point") {
      const status = about.status ?? "UNKNOWN";
      const label = span(
        { class: `place ${status}`, title: `${status}: ${number(about.value)} a year` },
        glyph(status),
        span(`${about.name} ${percentOfLimit(about)}`),
      );
      L.marker(places[0], {
        icon: L.divIcon({ html: element(label), className: "", iconSize: [0, 0] }),
        keyboard: false,
      }).addTo(layer);
    }
  }
  return layer;
}

/** The runways, the points and the inner zones. The widest zone can reach for many kilometres. */
function frameOf(map) {
  const widest = levelsOf(map).length > 1 && levelsOf(map).at(-1);
  return L.geoJSON(map, {
    filter: (feature) => feature.properties.level !== widest,
    pointToLayer: (_, place) => L.circleMarker(place),
  })
    .getBounds()
    .pad(0.15);
}

function AirportMap({ map, tiles, version }) {
  const box = useRef();
  const view = useRef();
  const latest = useRef();
  latest.current = map;

  useLayoutEffect(() => {
    const made = L.map(box.current, { attributionControl: false, scrollWheelZoom: false, zoomSnap: 0.25, maxZoom: 18 });
    if (tiles) L.tileLayer(tiles.url).addTo(made);
    L.control.scale({ imperial: false }).addTo(made);
    const fit = () =>
      made.invalidateSize().fitBounds(frameOf(latest.current), { animate: false, padding: [LABEL_ROOM_PX, 0] });
    const sizes = new ResizeObserver(fit);
    fit();
    sizes.observe(box.current);
    view.current = made;
    return () => {
      sizes.disconnect();
      made.remove();
    };
  }, [tiles?.url, version]);

  useLayoutEffect(() => {
    const layer = layerOf(map).addTo(view.current);
    return () => layer.remove();
  }, [tiles?.url, version, JSON.stringify(map)]);

  return div({
    ref: box,
    class: "map",
    role: "application",
    "aria-label": "Map. Arrow keys move it, and + and − zoom.",
  });
}

const LABEL_ROOM_PX = 70;

export function AirportPicture({ link, site, window }) {
  const source = useResource(
    link,
    window && `api/sites/${site.site}/map?window=${encodeURIComponent(window)}`,
    site.revision,
    REDRAW_MS,
  );
  const tiles = link.status.tiles;
  return panel({ title: "Runways, zones and points", name: "picture", source }, (map) => [
    h(AirportMap, { map, tiles, version: site.siteVersion }),
    ul(
      { class: "legend" },
      li(
        span({ class: "swatch runway" }),
        map.features
          .filter((each) => each.properties.role === "runway")
          .map((each) => each.properties.name)
          .join(", "),
      ),
      levelsOf(map).map((level, place) =>
        li(span({ class: `swatch zone-${Math.min(2, place)}` }), `${number(level)} a year`),
      ),
    ),
    tiles?.credit && note(tiles.credit),
  ]);
}
