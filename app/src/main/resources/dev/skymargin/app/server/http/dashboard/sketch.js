import { render, tags, useLayoutEffect, useRef, useState } from "./dom.js";
import { placeLabels } from "./labels.js";
import { choice } from "./parts.js";
import { request } from "./resource.js";

const { button, div, span } = tags;

/** @import {Airfield, Drawing, LatLon, Look} from "./form-types.js" */

/** Leaflet, which comes with no types. */
const leaflet = /** @type {any} */ (globalThis).L;

const GRID_DEG = [30, 10, 5, 2, 1, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002, 0.001];
const NAMED_AIRFIELDS = 25;
const NAMES_FROM_ZOOM = 5;
const TOWNS_BELOW_ZOOM = 9;
const KEY_STEP_PX = 40;

/** @type {(place: LatLon) => boolean} What is being typed may be no place. */
const isPlace = ([lat, lon]) => Math.abs(lat) <= 90 && Math.abs(lon) <= 360;

/** @type {(place: LatLon, name: string, look: string, options: object) => any} Leaflet would take a string for markup. */
function mark(place, name, look, options) {
  const html = document.createElement("span");
  render(span({ class: `place ${look}` }, span({ class: "glyph" }), span({ class: "label" }, tags.bdi(name))), html);
  return leaflet.marker(place, {
    icon: leaflet.divIcon({ html, className: "", iconSize: [0, 0] }),
    keyboard: false,
    ...options,
  });
}

/** @type {(map: any) => any} Parallels and meridians. */
function gridOf(map) {
  const box = map.getBounds();
  const [south, west, north, east] = [box.getSouth(), box.getWest(), box.getNorth(), box.getEast()];
  const step = GRID_DEG.find((each) => (east - west) / each > 4) ?? 0.001;
  /** @type {(from: number, to: number) => number[]} */
  const steps = (from, to) =>
    Array.from({ length: Math.ceil((to - from) / step) + 1 }, (_, i) => (Math.ceil(from / step) + i) * step);
  return leaflet.polyline(
    [
      ...steps(south, north).map((lat) => [
        [lat, west],
        [lat, east],
      ]),
      ...steps(west, east).map((lon) => [
        [south, lon],
        [north, lon],
      ]),
    ],
    { pane: "tilePane", className: "grid", interactive: false },
  );
}

/** @type {(map: any, drawing: Drawing) => Promise<any>} With no tiles, the airfields show where the land and the towns are. */
async function landmarksOf(map, { shapes }) {
  const box = map.getBounds();
  const [south, west, north, east] = [
    Math.max(-90, box.getSouth()),
    box.getWest(),
    Math.min(90, box.getNorth()),
    box.getEast(),
  ];
  const edges = Object.entries({ south, west, north, east }).map(([edge, at]) => `${edge}=${at.toFixed(4)}`);
  /** @type {Airfield[]} */
  const fields = await request(`api/airfields?${edges.join("&")}`).catch(() => []);
  /** @type {(field: Airfield) => LatLon} */
  const placeOf = ({ lat, lon }) => [lat, west + ((lon - west + 1080) % 360)];
  const drawn = shapes.flatMap(({ path, look }) => (look === "solid" ? path.filter(isPlace) : []));
  const isApart = (/** @type {Airfield} */ field) =>
    drawn.length === 0 || !leaflet.latLngBounds(drawn).contains(placeOf(field));
  const nameOf = (/** @type {Airfield} */ { town, name }) => (map.getZoom() < TOWNS_BELOW_ZOOM && town) || name;
  const named = map.getZoom() < NAMES_FROM_ZOOM ? [] : fields.slice(0, NAMED_AIRFIELDS).filter(isApart);
  return leaflet.layerGroup([
    // One line of many dots, as a shape for each would be slow.
    leaflet.polyline(
      fields.map(placeOf).map((place) => [place, place]),
      { pane: "tilePane", className: "landmarks", interactive: false, smoothFactor: 0 },
    ),
    ...named
      .filter((field, place) => named.findIndex((other) => nameOf(other) === nameOf(field)) === place)
      .map((field) => mark(placeOf(field), nameOf(field), "landmark", { interactive: false })),
  ]);
}

/**
 * The map on which a site is drawn, by pointer or by keyboard.
 * @param {object} props
 * @param {Drawing} props.drawing
 * @param {string} props.framing The map shows all of the drawing whenever this changes.
 * @param {?Look} props.looked It goes there whenever this does.
 * @param {?{url: string, credit: ?string}} props.tiles
 */
export function Sketch({ drawing, framing, looked, tiles }) {
  const box = useRef();
  const view = useRef();
  const [chosen, choose] = useState("");
  const [centre, setCentre] = useState("");
  const tool = drawing.tools.find(({ name }) => name === chosen) ?? drawing.tools[0];
  const latest = useRef();
  latest.current = { tool, drawing };
  const add = (/** @type {{lat: number, lng: number}} */ { lat, lng }) => latest.current.tool?.add([lat, lng]);
  const shapes = drawing.shapes.map((shape) => ({ ...shape, path: shape.path.filter(isPlace) }));

  useLayoutEffect(() => {
    const map = leaflet.map(box.current, {
      attributionControl: false,
      doubleClickZoom: false,
      scrollWheelZoom: false,
      keyboardPanDelta: KEY_STEP_PX,
      zoomSnap: 0.25,
      minZoom: 0.5,
      maxZoom: 18,
      maxBounds: [
        [-85, -300],
        [85, 300],
      ],
    });
    if (tiles) leaflet.tileLayer(tiles.url).addTo(map);
    leaflet.control.scale({ imperial: false }).addTo(map);
    const [grid, landmarks] = [leaflet.layerGroup().addTo(map), leaflet.layerGroup().addTo(map)];
    let timer = 0;
    async function steer() {
      const asked = timer;
      const layer = await landmarksOf(map, latest.current.drawing);
      if (asked !== timer) return;
      landmarks.clearLayers().addLayer(layer);
      placeLabels(map.getContainer());
    }
    map.on("moveend", () => {
      setCentre(`${map.getCenter().lat.toFixed(4)}, ${map.getCenter().wrap().lng.toFixed(4)}`);
      placeLabels(map.getContainer());
      if (tiles) return;
      grid.clearLayers().addLayer(gridOf(map));
      clearTimeout(timer);
      timer = setTimeout(steer, 200);
    });
    map.on("click", (/** @type {any} */ event) => add(event.latlng));
    // The wheel scrolls the page until the map has the focus.
    map.on("focus", () => map.scrollWheelZoom.enable()).on("blur", () => map.scrollWheelZoom.disable());
    const sizes = new ResizeObserver(() => map.invalidateSize());
    sizes.observe(box.current);
    view.current = map;
    return () => {
      clearTimeout(timer);
      timer = 0;
      sizes.disconnect();
      map.remove();
    };
  }, [tiles?.url]);

  useLayoutEffect(() => {
    const places = [...shapes.flatMap(({ path }) => path), ...drawing.marks.map(({ place }) => place).filter(isPlace)];
    const bounds =
      places.length > 1
        ? places
        : [
            [-50, -130],
            [65, 150],
          ];
    view.current.fitBounds(bounds, { animate: false, padding: [20, 20], maxZoom: 14 });
  }, [tiles?.url, framing]);

  useLayoutEffect(() => {
    if (looked)
      view.current.setView(looked.place, Math.max(looked.leastZoom, view.current.getZoom()), { animate: false });
  }, [looked]);

  useLayoutEffect(() => {
    const layer = leaflet.layerGroup().addTo(view.current);
    for (const { path, look } of shapes) {
      leaflet[look === "area" ? "polygon" : "polyline"](path, { className: look, interactive: false }).addTo(layer);
    }
    drawing.marks.forEach(({ place, name, move }, index) => {
      if (!isPlace(place)) return;
      mark(place, name, move ? "movable" : "fixed-mark", {
        draggable: move != null,
        interactive: move != null,
        zIndexOffset: 1000,
      })
        .on("dragend", (/** @type {any} */ { target }) =>
          latest.current.drawing.marks[index].move([target.getLatLng().lat, target.getLatLng().lng]),
        )
        .addTo(layer);
    });
    placeLabels(box.current);
    return () => layer.remove();
  }, [tiles?.url, JSON.stringify([shapes, drawing.marks])]);

  return div(
    { class: "sketch-rail" },
    div(
      { class: tool ? "sketch has-tool" : "sketch" },
      div({
        ref: box,
        class: "map",
        role: "application",
        "aria-label": `Map. Arrow keys move it, and + and − zoom.${tool ? ` Enter adds a ${tool.noun} at its centre.` : ""}`,
        onKeyDown: (/** @type {KeyboardEvent} */ event) =>
          event.key === "Enter" && event.target === box.current && add(view.current.getCenter()),
      }),
      div(
        { class: "buttons" },
        drawing.tools.length > 1 &&
          choice(
            "A click adds to",
            drawing.tools.map(({ name }) => [name, name]),
            tool.name,
            choose,
          ),
        tool && button({ onClick: () => add(view.current.getCenter()) }, `Add a ${tool.noun} at the cross`),
        span(
          { class: "note" },
          tiles ? tiles.credit : "The dots are airfields.",
          " ",
          span({ role: "status" }, centre),
        ),
      ),
    ),
  );
}
