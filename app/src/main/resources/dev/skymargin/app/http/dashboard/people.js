import { tags } from "./dom.js";
import { number, whole } from "./format.js";
import { note, panel } from "./parts.js";

const { circle, dd, dl, dt, line, path, svg, text, title } = tags;

const POWERS = [-9, -7, -5, -3, -1];
const MOST_DEATHS = 5000;
const guideLine = (deaths) => 1e-3 / deaths ** 2;

const x = (deaths) => 38 + (312 * Math.log(deaths)) / Math.log(MOST_DEATHS);
const y = (frequency) => 8 + 180 * Math.max(0, Math.min(1, (-1 - Math.log10(frequency)) / 8));

function curve(points) {
  const over = points.filter(({ deaths, value }) => value > guideLine(deaths)).map(({ deaths }) => deaths);
  const shown = points.filter(({ value }, i) => value > 1e-9 || points[i - 1]?.value > 1e-9);
  const verdict = over.length
    ? `Above the guide line from N = ${whole(over[0])} to ${whole(over.at(-1))}.`
    : "Below the guide line.";
  return [
    svg(
      { class: "curve", viewBox: "0 0 360 210", role: "img", "aria-label": `F–N curve. ${verdict}` },
      POWERS.map((power) => [
        line({ class: "rule", x1: x(1), x2: x(MOST_DEATHS), y1: y(10 ** power), y2: y(10 ** power) }),
        text({ x: x(1) - 5, y: y(10 ** power) + 3, "text-anchor": "end" }, `1e${power}`),
      ]),
      [1, 10, 100, 1000].map((deaths) => [
        line({ class: "rule", x1: x(deaths), x2: x(deaths), y1: y(1), y2: y(0) }),
        text({ x: x(deaths), y: 203, "text-anchor": "middle" }, deaths === 1 ? "N = 1" : whole(deaths)),
      ]),
      line({ class: "guide", x1: x(1), y1: y(guideLine(1)), x2: x(1000), y2: y(guideLine(1000)) }),
      shown.length > 0 && path({ d: `M${shown.map(({ deaths, value }) => `${x(deaths)} ${y(value)}`).join("L")}` }),
      shown.map(({ deaths, value }) =>
        circle({ cx: x(deaths), cy: y(value), r: 2.5 }, title(`${deaths} or more: ${number(value)} a year`)),
      ),
    ),
    note(`Crashes a year that kill N or more. Dashed: the Dutch guide line, 1e-3/N². ${verdict}`),
  ];
}

export function People({ current, window }) {
  return panel({ title: "People", name: "people", source: current }, ({ figures }) => {
    const named = (name) =>
      figures.filter((figure) => figure.name === name && figure.window === window && figure.value != null);
    const points = named("societal-risk").map(({ subject, value }) => ({ deaths: Number(subject), value }));
    return [
      points.length > 0
        ? curve(points)
        : note("Not known now. With no limit on them, these figures follow the traffic within ten minutes."),
      dl(
        named("expected-fatalities").map(({ value }) => [dt("Expected deaths a year"), dd(number(value))]),
        named("people-exposed").map(({ subject, value }) => [dt(`People inside ${subject}`), dd(whole(value))]),
      ),
    ];
  });
}
