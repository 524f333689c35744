// @ts-nocheck
import { tags } from "../dom.js";
import { duration, number, sentence, when, whole } from "../format.js";
import { bar, grid, note, panel } from "../parts.js";
import { useResource } from "../resource.js";

const { circle, div, g, h3, line, p, strong, svg, text } = tags;

const LANE_REM = 3;
const MOST_PAIRS = 5;

/** A diagram, not a map: each route is a line with its gate in the middle, and the fixes next to it. */
function routes(map, spacingNm) {
  const about = map.features.map((feature) => feature.properties);
  const lanes = about.filter((each) => each.role === "route");
  const y = (lane, offsetRem = 0) => `${lane * LANE_REM + 1.5 + offsetRem}em`;
  return svg(
    {
      class: "routes",
      role: "img",
      "aria-label": `Routes ${lanes.map((lane) => lane.name).join(", ")}, ${number(spacingNm)} NM apart`,
      style: { height: `${lanes.length * LANE_REM - 0.8}em` },
    },
    line({ class: "gate-line", x1: "54%", x2: "54%", y1: y(0), y2: y(lanes.length - 1) }),
    lanes.map((route, lane) => {
      const fixes = about.filter((each) => each.route === route.name);
      const gate = fixes.findIndex((fix) => fix.role === "gate");
      return g(
        text({ class: "route-name", x: 0, y: y(lane, 0.3) }, route.name),
        line({ class: "lane", x1: "4.6em", x2: "100%", y1: y(lane), y2: y(lane) }),
        [-1, 0, 1].map((step) => {
          const fix = fixes[gate + step];
          const x = `${54 + 28 * step}%`;
          return (
            fix && [
              circle({ class: fix.role, cx: x, cy: y(lane), r: step === 0 ? 6 : 4 }),
              text({ x, dx: step === 0 ? "0.5em" : "-0.4em", y: y(lane, -0.6) }, fix.name),
            ]
          );
        }),
      );
    }),
  );
}

function levels(use) {
  const occupancy = (level) => (2 * (level.samePairs + level.oppositePairs)) / level.flights;
  const most = Math.max(...use.map(occupancy));
  return grid(
    ["Level", ">Flights", ">Same", ">Opposite", "Occupancy", ">"],
    [...use]
      .reverse()
      .map((level) => [
        `FL${level.level}`,
        whole(level.flights),
        whole(level.samePairs),
        whole(level.oppositePairs),
        bar(most > 0 ? occupancy(level) / most : 0),
        occupancy(level).toFixed(3),
      ]),
    "dense levels",
  );
}

function pairs(latest, nowMs) {
  if (latest.length === 0) return note("None in the longest window.");
  return grid(
    ["Time", "Level", "Flights", "Way", ">Apart"],
    latest
      .slice(0, MOST_PAIRS)
      .map(({ first, second, level, sameDirection }) => [
        tags.time(when(second.time, nowMs).replace(/:\d\dZ$/, "Z")),
        `FL${level}`,
        tags.span({ title: `${first.route} and ${second.route}` }, `${first.callsign}, ${second.callsign}`),
        sameDirection ? "same" : "opposite",
        duration(Date.parse(second.time) - Date.parse(first.time)),
      ]),
    "dense",
  );
}

export function CorridorPicture({ link, site, current, window }) {
  const map = useResource(link, `api/sites/${site.site}/map${site.at ? `?${site.then}` : ""}`, site.siteVersion);
  return panel({ title: "Routes, levels and proximate pairs", name: "picture", source: current }, (assessment) => {
    const spacingNm = assessment.figures.find((figure) => figure.name === "spacing")?.value;
    const use = assessment.levels?.filter((level) => level.window === window) ?? [];
    return div(
      { class: "scrolls", tabIndex: 0 },
      map.data && [routes(map.data, spacingNm), note(`The routes are ${number(spacingNm)} NM apart.`)],
      use.length > 0 ? levels(use) : note("No flight has passed a gate."),
      assessment.pairs && [h3("Latest proximate pairs"), pairs(assessment.pairs, link.nowMs)],
    );
  });
}

/** Whether more clean flights would show that the corridor meets its target, or only less traffic would. */
export function diagnosis(figure, assessment) {
  if (figure?.name !== "lateral-risk" || figure.value == null || !assessment) return null;
  const term = (name) => assessment.figures.find((each) => each.name === name && each.window === figure.window);
  const needed = term("flights-needed");
  const upper = term("lateral-risk-upper")?.value;
  const say = (title, detail) => p({ class: "diagnosis" }, strong(title), detail);
  if (figure.value <= figure.limit)
    return (
      upper > figure.limit &&
      say(
        "Not yet sure",
        `So few proximate pairs were seen that the true risk could be as high as ${number(upper)}, which is over the limit.`,
      )
    );
  if (needed?.value == null)
    return needed && say(needed.reason.includes("pins") ? "Pinned" : "Too much traffic", sentence(needed.reason));
  const deviations = term("gross-deviations").value;
  return say(
    deviations > 0 ? "Too many deviations for this record" : "Too little evidence",
    `${whole(needed.value)} more flights with no gross deviation would bring the lateral risk down to its limit, at this traffic.`,
  );
}
