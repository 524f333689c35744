import { AirfieldSearch } from "../airfield-search.js";
import { h, tags } from "../dom.js";
import { listOf } from "../draft.js";
import { commaParted, field, fields, Folded, isWrong, LAT_LON, lines, mistake } from "../fields.js";
import { population, setOfPopulation } from "../file-fields.js";
import { counted } from "../format.js";
import { Outline } from "../outline.js";

const { button, div, h3, p } = tags;

/** @import {Draft} from "../draft.js" */
/** @import {Airfield, Choices, Drawing, Form, FormProps, LatLon} from "../form-types.js" */

/** The risk lies along the extended centrelines, so the map shows them to this distance. */
const CENTRELINE_M = 4000;
const METRES_PER_DEGREE = 111_200;
const BLANK_END = { name: "", lat: "", lon: "" };

/** @type {Choices} */
const POLICIES = [
  ["", "None: 1e-5 a year at every place"],
  ["nl", "Netherlands: 1e-6 for new housing"],
  ["ie", "Ireland: 1e-6 for new vulnerable uses"],
  ["uk", "UK, before 2021: 1e-5 for all that is new"],
];

/** @type {Choices} */
const USES = [
  ["", "Not said"],
  ["housing", "Housing"],
  ["vulnerable", "Vulnerable"],
  ["industry", "Industry"],
];

/** @type {(item: {lat: string, lon: string}) => LatLon} */
const placeOf = ({ lat, lon }) => [Number(lat || NaN), Number(lon || NaN)];

/** @type {(place: LatLon) => {lat: string, lon: string}} */
const valuesOf = ([lat, lon]) => ({ lat: lat.toFixed(5), lon: (((lon + 540) % 360) - 180).toFixed(5) });

/** @param {Draft} draft */
const airfieldOf = (draft) =>
  new Outline(draft, ["population", "exclude"], (area) => setOfPopulation(draft, ["population"], "exclude", area));

/** @type {(one: LatLon, other: LatLon) => LatLon[]} */
function centreline([lat, lon], [farLat, farLon]) {
  const [north, east] = [farLat - lat, farLon - lon];
  const more = CENTRELINE_M / METRES_PER_DEGREE / Math.hypot(north, east * Math.cos((lat * Math.PI) / 180));
  return [-more, 1 + more].map((along) => [lat + along * north, lon + along * east]);
}

/** @type {(draft: Draft, place: LatLon) => void} */
function addPoint(draft, place) {
  const taken = listOf(draft.get(["points"])).map(({ name }) => name);
  let number = taken.length + 1;
  while (taken.includes(`place ${number}`)) number++;
  draft.add(["points"], { name: `place ${number}`, ...valuesOf(place), use: "housing" });
}

/** @type {(draft: Draft) => Drawing} */
function drawing(draft) {
  const runways = listOf(draft.get(["runways"])).map(({ ends }) => listOf(ends));
  const airfield = draft.get(["population"]) ? airfieldOf(draft).drawing("The airfield") : null;
  /** @type {Drawing["tools"][0]} */
  const places = { name: "The places", noun: "place", add: (place) => addPoint(draft, place) };
  return {
    shapes: [
      ...(airfield?.shapes ?? []),
      ...runways.flatMap(
        ([one, other]) =>
          /** @type {Drawing["shapes"]} */ ([
            { path: centreline(placeOf(one), placeOf(other)), look: "dashed" },
            { path: [placeOf(one), placeOf(other)], look: "solid" },
          ]),
      ),
    ],
    marks: [
      ...listOf(draft.get(["points"])).map((point, index) => ({
        place: placeOf(point),
        name: point.name,
        move: (/** @type {LatLon} */ to) =>
          Object.entries(valuesOf(to)).forEach(([key, value]) => draft.set(["points", index, key], value)),
      })),
      ...runways.flat().map((end) => ({ place: placeOf(end), name: end.name })),
      ...(airfield?.marks ?? []),
    ],
    tools: draft.start ? [places, ...(airfield?.tools ?? [])] : [],
  };
}

/** @param {Draft} draft */
function emptyGaps(draft) {
  listOf(draft.get(["runways"])).forEach(({ ends }, runway) =>
    listOf(ends).forEach((end, place) => {
      if (end.lat === "FILL-IN") draft.set(["runways", runway, "ends", place], { ...end, lat: "", lon: "" });
    }),
  );
}

/** @param {Draft} draft */
function runwayFields(draft) {
  const runways = listOf(draft.get(["runways"]));
  const columns = [
    { key: "name", title: "End", isNumber: true },
    ...LAT_LON,
    { key: "displacedM", title: "Displaced, m", isNumber: true, isNeeded: false },
  ];
  const codes = (/** @type {string} */ text) => draft.set(["airport"], commaParted(text));
  const names = runways.map(({ ends }) =>
    listOf(ends)
      .map(({ name }) => name || "?")
      .join("/"),
  );
  return h(
    Folded,
    {
      draft,
      paths: [["runways"], ["airport"], ["elevationFt"]],
      title: `${counted(runways.length, "runway")}: ${names.join(", ")}`,
    },
    p(
      { class: "note" },
      "Check them against the AIP, as every figure rests on them. An end is where a take-off starts.",
    ),
    runways.map((_, index) => [
      lines(draft, ["runways", index, "ends"], `runway ${index + 1}, end`, columns, { remove: null }),
      runways.length > 1 &&
        button({ onClick: () => draft.set(["runways", index], null) }, `Remove runway ${names[index]}`),
    ]),
    div(button({ onClick: () => draft.add(["runways"], { ends: [BLANK_END, BLANK_END] }) }, "Add a runway")),
    !runways.some((_, index) => [0, 1].some((end) => isWrong(draft, ["runways", index, "ends", end]))) &&
      mistake(draft, ["runways"]),
    fields(
      field(draft, ["airport"], "Its codes in your files", { write: codes }),
      field(draft, ["elevationFt"], "Elevation, ft", { hint: "Needed for recordings of positions." }),
    ),
  );
}

/** @param {FormProps} props */
const Where = ({ draft, look }) => [
  !draft.id &&
    h(AirfieldSearch, {
      title: "The airport's code, name or town",
      placeholder: "EGKK, Gatwick, Singapore",
      async choose(/** @type {Airfield} */ { code, lat, lon }) {
        await draft.begin({ code, prepare: emptyGaps });
        // With no runway to frame, the map would show the world.
        if (!draft.get(["runways", 0, "ends", 0, "lat"])) look({ place: [lat, lon], leastZoom: 12 });
      },
    }),
  draft.start && runwayFields(draft),
];

/** @param {FormProps} props */
function Watch({ draft }) {
  const hasPolicy = draft.get(["landUsePolicy"]) != null;
  /** @type {Choices} */
  const ages = [
    ["", "Planned"],
    ["true", "Built"],
  ];
  const uses = [
    { key: "use", title: "Use", choices: USES },
    { key: "existing", title: "It is", choices: ages, isNumber: true },
  ];
  return [
    !draft.get(["points"]) &&
      p({ class: "prompt" }, "Click the map at each place to watch, such as a school or a planned estate."),
    lines(draft, ["points"], "place", [{ key: "name", title: "Name" }, ...LAT_LON, ...(hasPolicy ? uses : [])]),
    field(draft, ["landUsePolicy"], "Land-use policy", {
      choices: POLICIES,
      hint: hasPolicy ? "It sets each place's limit by its use. A school or a hospital is vulnerable." : undefined,
    }),
    population(draft, ["population"]),
    draft.get(["population"]) && [
      h3("Ground where nobody lives"),
      airfieldOf(draft).fields(
        "outline file",
        "Most maps spread people over the airfield. To leave it out, choose “The airfield” under the map and click its corners.",
      ),
    ],
  ];
}

/** @type {Form} */
export const form = {
  title: "An airport",
  about: "The risk to people on the ground.",
  Where,
  Watch,
  drawing,
  limits(draft) {
    /** @type {[string, string][]} */
    const places = listOf(draft.get(["points"])).map(({ name }) => [
      `individual-risk/${name}`,
      "As for all, or by the policy",
    ]);
    return [["individual-risk", "1e-5 a year"], ...places];
  },
  planKeys: [
    {
      path: ["midnightCancels"],
      label: "A time of 00:00 is",
      choices: [
        ["", "As the file shows"],
        ["true", "A cancelled flight"],
        ["false", "Midnight"],
      ],
    },
    {
      path: ["values", "operation"],
      label: "Each row is",
      choices: [
        ["", "As the file says"],
        ["landing", "A landing"],
        ["takeoff", "A take-off"],
      ],
    },
  ],
};
