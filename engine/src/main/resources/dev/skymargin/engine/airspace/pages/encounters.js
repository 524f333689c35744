import { SignedDialog } from "../action-dialog.js";
import { h, tags, useState } from "../dom.js";
import { counted, dateTime, duration, when, whole } from "../format.js";
import { choice, grid, note, panel } from "../parts.js";
import { address, choose, nameOf, useChosen, useFresh } from "./chosen.js";
import { views } from "./views.js";

const { a, button, dd, div, dl, dt, p, span, strong } = tags;

/** @import {PanelProps, Send} from "../types.js" */
/** @import {Encounter, Flight} from "./chosen.js" */

const LISTED = 200;

/** @type {Record<string, Record<string, string>>} */
const FILTERS = {
  All: {},
  Losses: { kind: "loss" },
  Passings: { kind: "passing" },
  "Left aside": { standing: "left-aside" },
};

/** @type {Record<string, [string, string]>} */
const STANDINGS = {
  SET_ASIDE: ["Set aside", "A reviewer has set it aside, so the figures do not count it."],
  ECHO: ["Echo", "The two tracks never part, so they are taken for one aircraft. The figures do not count it."],
  WILD_ALTITUDE: ["Wild altitude", "Only an altitude that cannot be true made it. The figures do not count it."],
};

/** @param {Encounter} encounter */
const isLoss = (encounter) => encounter.kind === "LOSS_OF_SEPARATION";

/**
 * Rounded down, so that it stays in its quarter.
 * @param {Encounter} encounter
 */
const kept = (encounter) => `${Math.floor(100 * (encounter.kept ?? 0))}%`;

/** @param {Encounter} encounter */
const pair = ({ first, second }) => `${nameOf(first)} and ${nameOf(second)}`;

/** @param {Encounter} encounter */
const label = (encounter) =>
  STANDINGS[encounter.standing]?.[0] ??
  (isLoss(encounter) ? strong({ class: "lost" }, `Loss, ${kept(encounter)} kept`) : "Passing");

/** @param {PanelProps & {encounter: Encounter, close: () => void}} props */
function Review({ encounter, site, link, close }) {
  const aside = encounter.standing === "COUNTED";
  return h(SignedDialog, {
    title: aside ? "Set this encounter aside" : "Count this encounter again",
    verb: aside ? "Set aside" : "Count again",
    about: [
      p(`${pair(encounter)}, at ${dateTime(encounter.time)}`),
      note(
        aside
          ? "Do this for a formation, a refuelling or a visual approach. The figures then leave out all that this pair did in that time, so the status may become OK."
          : "The figures then count all that this pair did in that time.",
        " This goes into the site's journal for good.",
      ),
    ],
    /** @type {Send} */
    send: (answer, post) =>
      post(`api/sites/${site.site}/encounters/${encounter.id}/${aside ? "set-aside" : "restore"}`, answer),
    link,
    close,
  });
}

/** @param {Encounter} encounter */
function facts(encounter) {
  /** @type {(flight: Flight, order: string) => [unknown, string]} */
  const flight = (each, order) => [
    span({ class: `flight ${order}` }, nameOf(each)),
    `${each.type ?? "Type not known"}, ${each.icao24}, at ${whole(each.altitudeFt)} ft`,
  ];
  const rows = [
    flight(encounter.first, "first"),
    flight(encounter.second, "second"),
    ["Closest", `${encounter.horizontalNm.toFixed(2)} NM and ${whole(encounter.verticalFt)} ft, ${encounter.geometry}`],
    ["When", `${dateTime(encounter.time)}, for ${duration(Date.parse(encounter.to) - Date.parse(encounter.from))}`],
    ["Where", `${encounter.latitude.toFixed(3)}, ${encounter.longitude.toFixed(3)}`],
    [
      "Minima",
      `${encounter.minimumNm} NM or ${whole(encounter.minimumFt)} ft${isLoss(encounter) ? `, ${kept(encounter)} kept` : ""}`,
    ],
  ];
  return dl(rows.map(([title, text]) => div(dt(title), dd(text))));
}

/** @param {PanelProps & {id: string}} props */
function Opened(props) {
  const { link, site, id } = props;
  const url = `api/sites/${site.site}/encounters/${id}`;
  const source = useFresh(props, url);
  const [reviewed, review] = useState(null);
  /** @type {Encounter | undefined} */
  const encounter = source.data;
  const mayReview = link.session.mayAnswer && !site.at && ["COUNTED", "SET_ASIDE"].includes(encounter?.standing ?? "");
  const tools = div(
    { class: "tools" },
    a({ href: `${url}?format=geojson`, download: `${id}.geojson` }, "Tracks as GeoJSON"),
    mayReview &&
      button(
        { disabled: !link.answers, onClick: () => review(encounter) },
        encounter?.standing === "COUNTED" ? "Set aside…" : "Count again…",
      ),
  );
  const title = encounter ? `${isLoss(encounter) ? "Loss of separation" : "Passing"}: ${pair(encounter)}` : "Encounter";
  const decision = encounter?.review;
  return [
    panel(
      { title, name: "encounter", source, tools },
      () =>
        encounter && [
          STANDINGS[encounter.standing] && p(strong(STANDINGS[encounter.standing][1])),
          decision &&
            p(
              `${decision.setAside ? "Set aside" : "Counted again"} by ${decision.reviewer}${decision.verified ? "" : " [claimed name]"}`,
              ` at ${dateTime(decision.reviewedAt)}: ${decision.reason}`,
            ),
          facts(encounter),
          views(encounter),
        ],
    ),
    reviewed && h(Review, { ...props, encounter: reviewed, close: () => review(null) }),
  ];
}

/**
 * The window's encounters, worst first, beside the one that is open.
 * @param {PanelProps} props
 */
export function Encounters(props) {
  const [filter, setFilter] = useState("All");
  const url = (/** @type {Record<string, string>} */ more) =>
    address(props, "encounters", { ...FILTERS[filter], ...more });
  const source = useFresh(props, props.window ? url({ limit: String(LISTED) }) : null);
  /** @type {Encounter[]} */
  const listed = source.data?.encounters ?? [];
  const id = useChosen() ?? listed[0]?.id;
  const tools = choice(
    "Which",
    Object.keys(FILTERS).map((name) => [name, name]),
    filter,
    setFilter,
  );
  /** @param {Encounter} each */
  const row = (each) => ({
    key: each.id,
    class: each.id === id ? "open" : null,
    cells: [
      button({ class: "quiet", "aria-pressed": each.id === id, onClick: () => choose(each.id) }, pair(each)),
      label(each),
      when(each.time, props.link.nowMs),
      each.horizontalNm.toFixed(2),
      whole(each.verticalFt),
    ],
  });
  return div(
    // What is being looked at must stay open when a review or a worse one moves it down the list.
    { class: "encounters", onFocusIn: () => id && choose(id), onPointerDown: () => id && choose(id) },
    panel(
      { title: `Encounters, ${props.window ?? ""}`, name: "encounter-list", source, tools },
      (/** @type {{total: number, unlisted: number}} */ { total, unlisted }) => [
        listed.length === 0
          ? note("There is none in this window.")
          : div({ class: "scrolls" }, grid(["Aircraft", "What", "When", ">NM", ">ft"], listed.map(row), "dense")),
        note(
          total > listed.length
            ? `The worst ${listed.length} of ${whole(total)}. `
            : `${counted(total, "encounter")}, worst first. `,
          unlisted > 0 &&
            filter !== "Left aside" &&
            `The figures also count ${whole(unlisted)} that are no longer listed. `,
          a({ href: url({ format: "csv" }) }, "CSV"),
          " · ",
          a({ href: url({ format: "geojson" }), download: "encounters.geojson" }, "GeoJSON"),
        ),
      ],
    ),
    id && h(Opened, { ...props, key: id, id }),
  );
}
