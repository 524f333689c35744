// @ts-nocheck
import { mayBe } from "../bounds.js";
import { tags } from "../dom.js";
import { counted, number, percent, percentOfLimit, sentence, whole } from "../format.js";
import { bar, glyph, grid, note, panel } from "../parts.js";

const { div, h3, p, rect, span, strong, svg, text, title } = tags;

const PARTS = [
  ["Technical", "vertical-risk", null],
  ["At a wrong level", "operational-vertical-risk", "wrong-level"],
  ["Levels crossed", "operational-vertical-risk", "levels-crossed"],
];
const LABELLED_HOURS = [0, 6, 12, 18];

const breakdownOf = (assessment, window) => assessment.breakdowns?.find((each) => each.window === window);

/** Every bar of the panel is a share of one whole, so that they can be compared across its tables. */
function riskCells(value, total) {
  const wholeBar = Math.max(total.value ?? 0, total.limit);
  return [bar(wholeBar > 0 ? (value ?? 0) / wholeBar : 0), percentOfLimit({ value, limit: total.limit })];
}

/** The published term is by the traffic that was seen. This is what the bound leaves of it. */
function timeLeft(seconds, total, assessment) {
  const most = mayBe(total, assessment);
  return seconds > 0 && most != null
    ? (seconds * Math.max(0, total.limit - most)) / (total.limit - total.value)
    : seconds;
}

function parts(figure, total, assessment) {
  const left = timeLeft(figure("wrong-level-time-left")?.value, total, assessment);
  return div(
    total.status !== "UNKNOWN" &&
      left != null &&
      div(
        { class: "headline" },
        strong(`${left < 10 ? Math.floor(10 * left) / 10 : whole(Math.floor(left))} s`),
        span("more at a wrong level, before the limit"),
      ),
    total.reason && p(sentence(total.reason)),
    grid(
      ["Part", ">Per flight hour", "Share", ">Of limit"],
      [
        ...PARTS.map(([label, name, subject]) => {
          const value = figure(name, subject)?.value;
          return [label, number(value), ...riskCells(value, total)];
        }),
        [
          strong("Total"),
          span({ class: `judged ${total.status}`, title: total.status }, glyph(total.status), number(total.value)),
          ...riskCells(total.value, total),
        ],
      ],
      "dense",
    ),
    note(`Over ${number(figure("flight-hours")?.value)} flight hours.`),
  );
}

function reports(heading, groups, total) {
  const worst = Math.max(...groups.map((group) => group.risk ?? 0));
  const count = (group) =>
    group.reports > 0 ? whole(group.reports) : group.nilReturns > 0 ? "nil" : strong("no return");
  return div(
    { class: "scrolls", tabIndex: 0 },
    grid(
      [heading, ">Reports", ">Seconds", ">Levels", "Share", ">Of limit"],
      groups.map((group) => ({
        key: group.name,
        class: worst > 0 && group.risk === worst ? "worst" : null,
        cells: [
          group.name ?? "none given",
          count(group),
          ...(group.reports > 0
            ? [number(group.seconds), whole(group.levelsCrossed), ...riskCells(group.risk, total)]
            : ["", "", "", ""]),
        ],
      })),
      "dense",
    ),
  );
}

/** A corridor's technical and operational risk, and the months, causes and places that the second comes from. */
export function VerticalRisk({ current, window }) {
  return panel({ title: `Vertical risk, ${window}`, name: "vertical", source: current }, (assessment) => {
    const figure = (name, subject = null) =>
      assessment.figures.find((each) => each.name === name && each.subject === subject && each.window === window);
    const total = figure("total-vertical-risk");
    if (!total)
      return note("Only the technical part is known, as no height deviation or nil return has come for this corridor.");
    const breakdown = breakdownOf(assessment, window);
    return div(
      { class: "tables" },
      parts(figure, total, assessment),
      [
        ["Month", breakdown?.heightDeviationsByMonth],
        ["Category", breakdown?.heightDeviationsByCategory],
        ["Fix", breakdown?.heightDeviationsByFix],
      ].map(([heading, groups]) => groups?.length > 0 && reports(heading, groups, total)),
    );
  });
}

function hours(flights) {
  const most = Math.max(...flights);
  if (most === 0) return note("No flight has passed a gate.");
  const time = (hour) => `${String(hour).padStart(2, "0")}:00`;
  const busiest = `The busiest hour is from ${time(flights.indexOf(most))} UTC, with ${counted(most, "flight")}.`;
  const x = (hour) => `${(100 * hour) / flights.length}%`;
  return [
    svg(
      { class: "hours", role: "img", "aria-label": `Flights by hour of the day. ${busiest}` },
      flights.map((count, hour) =>
        rect(
          { x: x(hour), width: x(0.85), y: `${85 * (1 - count / most)}%`, height: `${(85 * count) / most}%` },
          title(`${time(hour)}: ${counted(count, "flight")}`),
        ),
      ),
      LABELLED_HOURS.map((hour) => text({ x: x(hour), y: "98%" }, time(hour))),
    ),
    note(busiest),
  ];
}

function causes(groups) {
  if (groups.length === 0) return note("None was reported.");
  const all = groups.reduce((sum, group) => sum + group.reports, 0);
  return div(
    { class: "scrolls", tabIndex: 0 },
    grid(
      ["Cause", ">Gross", ">Reports", "Share", ">Of all"],
      groups.map((group) => [
        group.name ?? "none given",
        whole(group.gross),
        whole(group.reports),
        bar(group.reports / all),
        percent(group.reports / all),
      ]),
      "dense",
    ),
  );
}

export function HoursAndCauses({ current, window }) {
  return panel({ title: `Hours and causes, ${window}`, name: "hours-and-causes", source: current }, (assessment) => {
    const breakdown = breakdownOf(assessment, window);
    if (!breakdown) return note("This assessment has none.");
    return [
      h3("Flights by hour of the day"),
      hours(breakdown.flightsByHour),
      h3("Lateral deviations by cause"),
      causes(breakdown.lateralDeviationsByCategory),
    ];
  });
}
