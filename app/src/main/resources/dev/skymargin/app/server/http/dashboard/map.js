// @ts-nocheck
import { h, render, tags, useLayoutEffect, useRef, useState } from "./dom.js";
import { number, percent, percentOfLimit, quantity, sentence, severity, whole } from "./format.js";
import { placeLabels } from "./labels.js";
import { choice, glyph, note, panel } from "./parts.js";
import { SLOW, useResource } from "./resource.js";

const { button, div, li, option, p, select, span, strong, ul } = tags;

/** Zones change slowly, and a map that is drawn again closes its tooltips. */
const REDRAW_MS = 800;
const LABEL_ROOM_PX = 70;
const MOST_BUTTONS = 3;
const MOST_PARTS = 3;

/** Leaflet would take a string for markup. */
function element(...content) {
  const node = document.createElement("span");
  render(content, node);
  return node;
}

/** The highest risk first. */
const levelsOf = (map) =>
  map.features
    .map((feature) => feature.properties.level)
    .filter(Boolean)
    .reverse();

function marker(place, about) {
  const status = about.status ?? "UNKNOWN";
  const label =
    about.role === "point"
      ? span(
          { class: `place ${status}`, title: `${status}: ${number(about.value)} a year` },
          glyph(status),
          span({ class: "label" }, tags.bdi(about.name), percentOfLimit(about)),
        )
      : span({ class: "place" }, span({ class: "glyph square" }), span({ class: "label" }, tags.bdi(about.name)));
  return L.marker(place, {
    icon: L.divIcon({ html: element(label), className: "", iconSize: [0, 0] }),
    keyboard: false,
    // Of marks at one spot, the worst lies on top.
    zIndexOffset: about.role === "point" ? 1000 * (1 + severity(status)) : 0,
  });
}

const PLANE = "M8 1l1 1.5v3.7l6 3.6v1.5l-6-1.8v3l1.6 1.3v1.2L8 14.2 5.4 15v-1.2L7 12.5v-3l-6 1.8V9.8l6-3.6V2.5z";

function plane({ callsign, lat, lon, trackDeg, heightFt }) {
  const label = span(
    { class: "place aircraft" },
    tags.svg(
      { class: "glyph", viewBox: "0 0 16 16", "aria-hidden": true, style: { rotate: `${trackDeg}deg` } },
      tags.path({ d: PLANE }),
    ),
    span({ class: "label" }, heightFt > 0 ? `${callsign} ${whole(heightFt)} ft` : callsign),
  );
  return L.marker([lat, lon], {
    icon: L.divIcon({ html: element(label), className: "", iconSize: [0, 0] }),
    keyboard: false,
    interactive: false,
  });
}

/** One shape, of squares whose areas go with their people. */
function town(blocks) {
  const most = Math.max(...blocks.map((block) => block.people));
  const squares = blocks.map(({ lat, lon, sideM, people }) => {
    const box = L.latLng(lat, lon).toBounds(0.9 * sideM * Math.sqrt(people / most));
    return [[box.getSouthWest(), box.getNorthWest(), box.getNorthEast(), box.getSouthEast()]];
  });
  return L.polygon(squares, { className: "town", stroke: false, interactive: false, smoothFactor: 0 });
}

function layerOf(map, { lines, size }) {
  const levels = levelsOf(map);
  return L.geoJSON(map, {
    pointToLayer: (feature, place) => marker(place, feature.properties),
    style: ({ properties: about }) => ({
      className: about.role === "contour" ? `contour level-${Math.min(2, levels.indexOf(about.level))}` : about.role,
      lineCap: "butt",
    }),
    onEachFeature({ properties: about }, drawn) {
      const text = [`${lines[about.role]} ${about.name}`, size?.(about)].filter(Boolean).join(": ");
      if (lines[about.role]) drawn.bindTooltip(element(text), { sticky: true });
    },
  });
}

function frameOf(map, { isFramed }) {
  return L.geoJSON(map, {
    filter: ({ properties: about }) => isFramed?.(about, levelsOf(map)) ?? true,
    pointToLayer: (_, place) => L.circleMarker(place),
  })
    .getBounds()
    .pad(0.1);
}

function Leaflet({ map, look, tiles, version, asked, ask, aircraft, people, viewRef }) {
  const box = useRef();
  const latest = useRef();
  latest.current = { map, ask };

  useLayoutEffect(() => {
    const made = L.map(box.current, { attributionControl: false, scrollWheelZoom: false, zoomSnap: 0.25, maxZoom: 18 });
    if (tiles) L.tileLayer(tiles.url).addTo(made);
    L.control.scale({ imperial: false }).addTo(made);
    made.on("moveend", () => placeLabels(made.getContainer()));
    made.on("click", (event) => latest.current.ask(event.latlng));
    const fit = () =>
      made
        .invalidateSize()
        .fitBounds(frameOf(latest.current.map, look), { animate: false, padding: [LABEL_ROOM_PX, 0] });
    let width;
    // A reply under the map changes its height, and must not undo a zoom.
    const sizes = new ResizeObserver(([{ contentRect }]) => {
      if (contentRect.width === width) made.invalidateSize({ pan: false });
      else fit();
      width = contentRect.width;
    });
    fit();
    sizes.observe(box.current);
    viewRef.current = made;
    return () => {
      sizes.disconnect();
      made.remove();
    };
  }, [tiles?.url, version]);

  useLayoutEffect(() => {
    const layer = layerOf(map, look).addTo(viewRef.current);
    if (asked) L.circleMarker(asked, { className: "asked", radius: 6, interactive: false }).addTo(layer);
    return () => layer.remove();
  }, [tiles?.url, version, asked, JSON.stringify(map.features)]);

  useLayoutEffect(() => {
    if (!people?.length) return;
    const layer = town(people).addTo(viewRef.current).bringToBack();
    return () => layer.remove();
  }, [tiles?.url, version, people]);

  useLayoutEffect(() => {
    const layer = L.layerGroup(aircraft?.map(plane)).addTo(viewRef.current);
    return () => layer.remove();
  }, [tiles?.url, version, JSON.stringify(aircraft)]);

  useLayoutEffect(
    () => placeLabels(box.current),
    [tiles?.url, version, asked, JSON.stringify([map.features, aircraft])],
  );

  return div({
    ref: box,
    class: "map",
    role: "application",
    "aria-label": "Map. Arrow keys move it, and + and − zoom.",
  });
}

function answer(place, { data, error }) {
  const where = `At ${place.lat.toFixed(4)}, ${place.lng.toFixed(4)}: `;
  if (error || data?.value == null) return [where, error ? `${error}.` : data ? "not known." : "…"];
  return [
    where,
    strong(quantity(data.value, data.layer.unit)),
    data.parts.slice(0, MOST_PARTS).map((part) => ` · ${part.name} ${percent(part.share)}`),
  ];
}

function layerChoice(layers, chosen, choose) {
  if (layers.length > MOST_BUTTONS)
    return select(
      { "aria-label": "Layer", onChange: (event) => choose(event.target.value) },
      layers.map(({ name }) => option({ value: name, selected: name === chosen }, name.replace("/", " · "))),
    );
  return (
    layers.length > 1 &&
    choice(
      "Layer",
      layers.map(({ name }) => [name, name.replace("-risk", "")]),
      chosen,
      choose,
    )
  );
}

/** Any of a site's layers. A click gives the value there. `look` is the kind's MapLook. */
export function RiskMap({ link, site, window, aircraft, look = { lines: {} }, name }) {
  const [layer, choose] = useState("");
  const [asked, ask] = useState(null);
  const view = useRef();
  const known = useRef([]);
  const query = `window=${encodeURIComponent(window)}${layer && `&layer=${encodeURIComponent(layer)}`}${site.at ? `&${site.then}` : ""}`;
  const base = `api/sites/${site.site}`;
  const source = useResource(link, window && `${base}/map?${query}`, site.revision, REDRAW_MS, SLOW);
  const spot = useResource(
    link,
    asked && `${base}/risk?${query}&lat=${asked.lat.toFixed(7)}&lon=${asked.lng.toFixed(7)}`,
    site.revision,
    REDRAW_MS,
  );
  const people = useResource(link, `${base}/people${site.at ? `?${site.then}` : ""}`, site.siteVersion, 0, SLOW).data;
  known.current = source.data?.layers ?? known.current;
  const tiles = link.status.tiles;
  const tools = layerChoice(known.current, layer || known.current[0]?.name, choose);
  return panel({ title: "Map", name, source, tools }, (map) => {
    if (map.features.length === 0) return note("There is nothing to draw: the risk is 0, or not known.");
    const roles = new Set(map.features.map((each) => each.properties.role));
    return [
      h(Leaflet, {
        map,
        look,
        tiles,
        version: site.siteVersion,
        asked,
        ask,
        aircraft: aircraft?.filter((each) => each.site === site.site),
        people,
        viewRef: view,
      }),
      ul(
        { class: "legend" },
        li(`${map.layer.title}, ${map.layer.unit.replace(/^1\//, "per ").replace("/", " and ")}`),
        levelsOf(map).map((level, place) => li(span({ class: `swatch level-${Math.min(2, place)}` }), number(level))),
        people?.length > 0 && li(span({ class: "swatch town" }), "People"),
        Object.keys(look.lines).map(
          (role) => roles.has(role) && li(span({ class: `swatch ${role}` }), look.lines[role]),
        ),
      ),
      map.status === "UNKNOWN" && p({ class: "warning" }, sentence(map.reason)),
      p(
        { class: "asked-answer note", role: "status" },
        asked ? answer(asked, spot) : "Click the map for the risk at a place. ",
        " ",
        button({ class: "quiet", onClick: () => ask(view.current.getCenter()) }, "Risk at the centre"),
      ),
      tiles?.credit && note(tiles.credit),
    ];
  });
}
