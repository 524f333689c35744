// @ts-nocheck
import { decidingShare } from "../bounds.js";
import { tags } from "../dom.js";
import { number, percentOfLimit, severity, whole } from "../format.js";
import { note, panel } from "../parts.js";

const { circle, dd, dl, dt, line, p, path, svg, text, title } = tags;

const POWERS = [-9, -7, -5, -3, -1];
const MOST_DEATHS = 5000;
const VERDICTS = {
  BREACH: "In breach of the site's limit",
  UNKNOWN: "Not known to be within the site's limit",
  WARNING: "Near the site's limit",
  OK: "Within the site's limit, and nearest to it",
};
const guideLine = (deaths) => 1e-3 / deaths ** 2;

const x = (deaths) => 38 + (312 * Math.log(deaths)) / Math.log(MOST_DEATHS);
const y = (frequency) => 8 + 180 * Math.max(0, Math.min(1, (-1 - Math.log10(frequency)) / 8));

/** The words follow the status, and the guide line sets none. */
function verdict(worst, points) {
  if (worst) return `${VERDICTS[worst.status]} at N = ${whole(Number(worst.subject))}: ${percentOfLimit(worst)} of it.`;
  const over = points.filter(({ deaths, value }) => value > guideLine(deaths)).map(({ deaths }) => whole(deaths));
  const guide = over.length > 0 ? ` It is above the guide line from N = ${over[0]} to ${over.at(-1)}.` : "";
  return `The site sets no limit on this curve, so it is not judged.${guide}`;
}

function curve(points, worst) {
  const shown = points.filter(({ value }, i) => value > 1e-9 || points[i - 1]?.value > 1e-9);
  const words = verdict(worst, points);
  return [
    p({ class: worst ? `curve-verdict ${worst.status}` : "curve-verdict" }, words),
    svg(
      { class: "curve", viewBox: "0 0 360 210", role: "img", "aria-label": `F–N curve. ${words}` },
      POWERS.map((power) => [
        line({ class: "rule", x1: x(1), x2: x(MOST_DEATHS), y1: y(10 ** power), y2: y(10 ** power) }),
        text({ x: x(1) - 5, y: y(10 ** power) + 3, "text-anchor": "end" }, `1e${power}`),
      ]),
      [1, 10, 100, 1000].map((deaths) => [
        line({ class: "rule", x1: x(deaths), x2: x(deaths), y1: y(1), y2: y(0) }),
        text({ x: x(deaths), y: 203, "text-anchor": "middle" }, deaths === 1 ? "N = 1" : whole(deaths)),
      ]),
      line({ class: "guide", x1: x(1), y1: y(guideLine(1)), x2: x(1000), y2: y(guideLine(1000)) }),
      points
        .filter(({ limit }) => limit != null)
        .map(({ deaths, limit }) =>
          line(
            { class: "limit", x1: Math.max(x(1), x(deaths) - 7), x2: x(deaths) + 7, y1: y(limit), y2: y(limit) },
            title(`The limit for ${deaths} or more: ${number(limit)} a year`),
          ),
        ),
      shown.length > 0 && path({ d: `M${shown.map(({ deaths, value }) => `${x(deaths)} ${y(value)}`).join("L")}` }),
      shown.map(({ deaths, value }) =>
        circle({ cx: x(deaths), cy: y(value), r: 2.5 }, title(`${deaths} or more: ${number(value)} a year`)),
      ),
    ),
    note(
      `Crashes a year that kill N or more, over ${points[0].window}. `,
      worst && "Red bars: the site's limits. ",
      "Dashed: the Dutch guide line, 1e-3/N².",
    ),
  ];
}

export function People({ current, window }) {
  return panel({ title: "People", name: "people", source: current }, ({ figures, alertOn }) => {
    const [worst] = figures
      .filter((figure) => figure.name === "societal-risk" && figure.status != null && alertOn.includes(figure.window))
      .sort((one, other) => severity(other.status) - severity(one.status) || decidingShare(other) - decidingShare(one));
    const named = (name, over = window) =>
      figures.filter((figure) => figure.name === name && figure.window === over && figure.value != null);
    const points = named("societal-risk", worst?.window).map((figure) => ({
      ...figure,
      deaths: Number(figure.subject),
    }));
    return [
      points.length > 0
        ? curve(points, worst)
        : note("Not known yet. These figures have no limit, so they may lag the traffic by up to ten minutes."),
      dl(
        named("expected-fatalities").map(({ value }) => [dt("Expected deaths a year"), dd(number(value))]),
        named("people-exposed").map(({ subject, value }) => [dt(`People inside ${subject}`), dd(whole(value))]),
      ),
    ];
  });
}
