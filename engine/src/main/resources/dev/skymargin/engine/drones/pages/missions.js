import { tags, useEffect, useState } from "../dom.js";
import { duration, number, percentOfLimit, quantity, sentence } from "../format.js";
import { badge, grid, note, panel } from "../parts.js";

const { div, h3, line, option, p, rect, select, span, strong, svg, text, title } = tags;

/** @import {PanelProps} from "../types.js" */

/**
 * @typedef {object} Judged
 * @property {string} name
 * @property {?string} subject
 * @property {?number} value
 * @property {?number} bound
 * @property {number} limit
 * @property {string} status
 * @property {?string} reason
 * @property {{name: string, share: number}[]} contributors
 */
/** @typedef {{value: ?number, bound: ?number, silent: boolean}} Hour */
/** @typedef {{lengthM: number, along: number[], hours: Hour[]}} Profile */
/** @typedef {{category: string, type: ?string, perKm3: number}} Group */
/** @typedef {{mission: string, coveredMs: number, groups: Group[], profile: ?Profile}} Mission */
/** @typedef {{value: ?number, bound?: ?number, trusted: boolean, label: string}} Column */

/** In percent of a chart's height. The rest is for the labels under it. */
const PLOT = 86;
const TOP = 4;
const MOST_TYPES = 3;

/** @param {number} hour */
const clockTime = (hour) => `${String(hour).padStart(2, "0")}:00`;

/** @param {number} metres */
const distance = (metres) => `${Number((metres / 1000).toFixed(metres < 5000 ? 2 : 1))} km`;

/**
 * Rates against a limit. They span powers of ten, so each line of the scale is ten times the one below.
 * @param {Column[]} columns
 * @param {number} limit
 * @param {[number, string][]} ticks Each is a share of the width, and its label.
 * @param {string} summary
 */
function chart(columns, limit, ticks, summary) {
  const rates = [limit, ...columns.flatMap((each) => [each.value ?? 0, each.bound ?? 0])].filter((rate) => rate > 0);
  const top = Math.floor(Math.log10(Math.max(...rates))) + 1;
  const bottom = Math.max(top - 7, Math.floor(Math.log10(Math.min(...rates) / 2)));
  /** @param {number} rate */
  const y = (rate) => TOP + (PLOT - TOP) * Math.min(1, (top - Math.log10(rate)) / (top - bottom));
  const width = 100 / columns.length;
  /** @type {(index: number, rate: number, style: string) => unknown} */
  const bar = (index, rate, style) =>
    rect({
      class: style,
      x: `${(index + 0.08) * width}%`,
      width: `${0.84 * width}%`,
      y: `${y(rate)}%`,
      height: `${PLOT - y(rate)}%`,
    });
  const powers = Array.from({ length: top - bottom + 1 }, (_, step) => Number(`1e${bottom + step}`));
  return svg(
    { class: "rates", role: "img", "aria-label": summary },
    powers.map((rate) => [
      line({ class: "rule", x1: 0, x2: "100%", y1: `${y(rate)}%`, y2: `${y(rate)}%` }),
      text({ class: "scale", x: -6, y: `${y(rate)}%` }, number(rate)),
    ]),
    columns.map(({ value, bound, trusted, label }, index) =>
      tags.g(
        title(label),
        rect({ class: "slot", x: `${index * width}%`, width: `${width}%`, y: 0, height: `${PLOT}%` }),
        value == null
          ? text({ class: "middle", x: `${(index + 0.5) * width}%`, y: `${PLOT - 3}%` }, "?")
          : [
              bound != null && bound > value && bar(index, bound, "doubted"),
              bar(index, value, value > limit ? "over" : trusted ? "within" : "unsure"),
            ],
      ),
    ),
    limit > 0 && line({ class: "limit", x1: 0, x2: "100%", y1: `${y(limit)}%`, y2: `${y(limit)}%` }),
    ticks.map(([share, label]) => text({ class: share === 1 ? "end" : null, x: `${100 * share}%`, y: "98%" }, label)),
  );
}

/** @type {(profile: Profile, rate: Judged) => unknown} */
function along({ lengthM, along: rates }, rate) {
  const eachM = lengthM / rates.length;
  /** @param {number} index */
  const where = (index) => `${distance(index * eachM)} to ${distance((index + 1) * eachM)}`;
  const highest = Math.max(...rates);
  const summary =
    highest === Math.min(...rates)
      ? "It is the region's rate all along."
      : `It is highest from ${where(rates.indexOf(highest))}, at ${percentOfLimit({ value: highest, limit: rate.limit })} of the limit.`;
  return div(
    h3("Along the path"),
    chart(
      rates.map((value, index) => ({
        value,
        trusted: rate.bound != null && (rate.bound <= rate.limit || rate.bound === rate.value),
        label: `${where(index)}: ${number(value)}`,
      })),
      rate.limit,
      [
        [0, "Start"],
        [0.5, distance(lengthM / 2)],
        [1, distance(lengthM)],
      ],
      `The mid-air rate along the path. ${summary}`,
    ),
    note(summary),
  );
}

/** @type {(profile: Profile, rate: Judged) => unknown} */
function byHour({ hours }, rate) {
  const columns = hours.map(({ value, bound, silent }, hour) => {
    const most = rate.bound == null ? null : bound;
    const doubt = most == null ? ", with no bound" : most > (value ?? 0) ? `, and may be ${number(most)}` : "";
    return {
      value,
      bound: most,
      trusted: most != null && most <= rate.limit,
      label: `${clockTime(hour)}: ${value == null ? "not covered" : number(value) + doubt}${silent ? ". No aircraft was ever heard then" : ""}`,
    };
  });
  const summary = `${columns.filter((each) => each.trusted).length} of the 24 hours are known to meet the limit.`;
  return div(
    h3("By hour of the day, in UTC"),
    chart(
      columns,
      rate.limit,
      [0, 6, 12, 18].map((hour) => [hour / 24, clockTime(hour)]),
      `The mid-air rate by hour of the day. ${summary}`,
    ),
    note(summary),
  );
}

/** @type {(mission: Mission, rate: Judged, figures: Judged[]) => unknown} */
function categories({ mission, groups }, rate, figures) {
  /** @param {string} category */
  const types = (category) =>
    groups
      .filter((group) => group.category === category && group.perKm3 > 0)
      .sort((one, other) => other.perKm3 - one.perKm3)
      .slice(0, MOST_TYPES)
      .map((group) => group.type ?? "unknown type")
      .join(", ");
  const rows = rate.contributors.map(({ name, share }) => {
    const part = share * (rate.value ?? 0);
    const local = figures.find((each) => each.name === "local-mid-air-rate" && each.subject === `${mission}/${name}`);
    const isMeasured = (local?.value ?? 0) >= 0.999 * part;
    return [
      name,
      isMeasured ? `Measured here: ${types(name)}` : "The region's mean",
      percentOfLimit({ value: part, limit: rate.limit }),
    ];
  });
  return rows.length > 0 && div(h3("Largest parts"), grid(["Category", "From", ">Of limit"], rows, "dense"));
}

const legend = () =>
  p(
    { class: "rates-legend note" },
    span({ class: "over" }, "Over the limit"),
    span({ class: "within" }, "Within it"),
    span({ class: "unsure" }, "In doubt"),
    span({ class: "limit" }, "Limit"),
    span("Collisions per flight hour. Each line is ten times the one below."),
  );

/**
 * One mission's mid-air rate: where along its path, when in the day, and from what. It is the chosen figure's, or the highest.
 * @param {PanelProps} props
 */
export function Missions({ current, figure }) {
  const [picked, pick] = useState(null);
  useEffect(() => pick(null), [figure?.subject]);
  const { figures = [], missions } = /** @type {{figures?: Judged[], missions?: ?Mission[]}} */ (
    /** @type {unknown} */ (current.data ?? {})
  );
  const all = (missions ?? []).flatMap((mission) =>
    figures
      .filter(({ name, subject }) => name === "mid-air-rate" && subject === mission.mission)
      .map((rate) => ({ mission, rate })),
  );
  if (all.length === 0) return null;
  const highest = all.reduce((one, other) => ((other.rate.value ?? 0) > (one.rate.value ?? 0) ? other : one));
  const { mission, rate } = all.find((each) => each.rate.subject === (picked ?? figure?.subject)) ?? highest;
  const tools =
    all.length > 1 &&
    select(
      {
        "aria-label": "Mission",
        onChange: (/** @type {{target: {value: string}}} */ event) => pick(event.target.value),
      },
      all.map(({ rate: each }) =>
        option({ value: each.subject, selected: each === rate }, `${each.subject} · ${each.status}`),
      ),
    );
  return panel({ title: `Mission ${mission.mission}`, name: "missions", source: current, tools }, () => [
    p(
      { class: "verdict" },
      badge(rate.status),
      strong(`${percentOfLimit(rate)} of the limit`),
      span(
        `Its mid-air rate is ${rate.value == null ? "not known" : quantity(rate.value, "1/flight hour")}. `,
        mission.coveredMs > 0
          ? `Traffic within 500 m of its path was measured for ${duration(mission.coveredMs)}.`
          : "No traffic is measured around it, so that is only the region's mean, which holds for no one place.",
      ),
    ),
    rate.reason && p(sentence(rate.reason)),
    div(
      { class: "views" },
      mission.profile && [along(mission.profile, rate), byHour(mission.profile, rate)],
      mission.coveredMs > 0 && categories(mission, rate, figures),
    ),
    mission.profile && legend(),
  ]);
}
