// @ts-nocheck
import { tags, useLayoutEffect, useRef } from "./dom.js";
import { dateTime, figureKey, figureTitle, NONE, number } from "./format.js";
import { SHAPES } from "./parts.js";

/** Values that differ by more than this factor go on a logarithmic scale. */
const LOG_ABOVE = 8;

/** Windows differ by dash as well as by colour. */
const DASHES = [
  [2, 4],
  [9, 5],
  [9, 4, 2, 4],
];

const style = (name) => getComputedStyle(document.documentElement).getPropertyValue(name).trim();
const remPx = () => parseFloat(getComputedStyle(document.documentElement).fontSize);

function scaleOf(history) {
  const numbers = history.series
    .flatMap((series) => [...series.values, ...series.limits, ...series.doubtedValues, ...series.bounds])
    .filter((value) => value != null);
  const least = Math.min(...numbers);
  const most = Math.max(...numbers);
  if (!(least > 0 && most / least > LOG_ABOVE)) {
    return { to: (value) => value, from: (place) => place, range: [0, most > 0 ? 1.12 * most : 1] };
  }
  const pad = 0.08 * Math.log10(most / least);
  return {
    log: true,
    to: Math.log10,
    from: (place) => 10 ** place,
    range: [Math.log10(least) - pad, Math.log10(most) + pad],
  };
}

function logTicks([low, high]) {
  const ticks = [];
  for (let power = Math.floor(low); power <= high; power += Math.ceil((high - low) / 8)) {
    ticks.push(...(high - low > 3 ? [1] : [1, 2, 5]).map((digit) => power + Math.log10(digit)));
  }
  return ticks.filter((tick) => tick >= low && tick <= high);
}

function timeTicks(_plot, ticks, _axis, _space, stepSeconds) {
  const [from, to] =
    stepSeconds < 60 ? [11, 19] : stepSeconds < 86400 ? [11, 16] : stepSeconds < 28 * 86400 ? [5, 10] : [0, 7];
  return ticks.map((seconds) => {
    const iso = new Date(1000 * seconds).toISOString();
    return from === 11 && iso.includes("T00:00:00") ? iso.slice(5, 10) : iso.slice(from, to);
  });
}

/** A step stands at its end, and one with no value lasts until the next. */
function hatchUnknown(plot, { statuses, values }) {
  const { ctx, bbox } = plot;
  const x = (step) => plot.valToPos(plot.data[0][Math.max(0, Math.min(step, statuses.length - 1))], "x", true);
  ctx.save();
  ctx.beginPath();
  statuses.forEach((status, step) => {
    if (status == null || status === "UNKNOWN") {
      ctx.rect(x(step - 1), bbox.top, x(values[step] == null ? step + 1 : step) - x(step - 1), bbox.height);
    }
  });
  ctx.clip();
  ctx.beginPath();
  for (let left = bbox.left - bbox.height; left < bbox.left + bbox.width; left += 9 * devicePixelRatio) {
    ctx.moveTo(left, bbox.top + bbox.height);
    ctx.lineTo(left + bbox.height, bbox.top);
  }
  ctx.strokeStyle = style("--unknown");
  ctx.globalAlpha = 0.35;
  ctx.lineWidth = devicePixelRatio;
  ctx.stroke();
  ctx.restore();
}

function markAlerts(plot, alerts) {
  const { ctx, bbox } = plot;
  const size = 1.05 * remPx() * devicePixelRatio;
  for (const alert of [...alerts].reverse()) {
    const x = plot.valToPos(Date.parse(alert.asOf) / 1000, "x", true);
    if (!(x >= bbox.left - 1 && x <= bbox.left + bbox.width + 1)) continue;
    ctx.save();
    ctx.setLineDash([]);
    ctx.fillStyle = ctx.strokeStyle = style(`--${alert.status.toLowerCase()}`);
    ctx.globalAlpha = 0.45;
    ctx.fillRect(x, bbox.top, devicePixelRatio, bbox.height);
    ctx.globalAlpha = 1;
    ctx.translate(x - size / 2, bbox.top - 1.15 * size);
    ctx.scale(size / 16, size / 16);
    ctx.fillStyle = style("--panel");
    ctx.fillRect(0, 0, 16, 16);
    ctx.lineWidth = 1.7;
    ctx.lineCap = ctx.lineJoin = "round";
    ctx.stroke(new Path2D(SHAPES[alert.status]));
    ctx.restore();
  }
}

/** A line needs two steps, so a figure with only its first gets its limit across the whole chart. */
function markFirstLimit(plot) {
  const limits = plot.data[1]?.filter((limit) => limit != null) ?? [];
  if (limits.length !== 1) return;
  const { ctx, bbox } = plot;
  const y = plot.valToPos(limits[0], "y", true);
  ctx.save();
  ctx.strokeStyle = style("--text");
  ctx.lineWidth = 1.5 * devicePixelRatio;
  ctx.setLineDash([6 * devicePixelRatio, 5 * devicePixelRatio]);
  ctx.beginPath();
  ctx.moveTo(bbox.left, y);
  ctx.lineTo(bbox.left + bbox.width, y);
  ctx.stroke();
  ctx.restore();
}

/** Veils what came after the moment that the page shows. */
function markMoment(plot, at) {
  if (!at) return;
  const { ctx, bbox } = plot;
  const x = Math.max(bbox.left, Math.min(bbox.left + bbox.width, plot.valToPos(Date.parse(at) / 1000, "x", true)));
  ctx.save();
  ctx.fillStyle = style("--series-1");
  ctx.fillRect(x - devicePixelRatio, bbox.top, 2 * devicePixelRatio, bbox.height);
  ctx.globalAlpha = 0.18;
  ctx.fillRect(x, bbox.top, bbox.left + bbox.width - x, bbox.height);
  ctx.restore();
}

/** Away from the pointer, the legend gives the last step. */
function showLatest(plot) {
  if (plot.cursor.idx == null && plot.data[0]?.length > 0) plot.setLegend({ idx: plot.data[0].length - 1 });
}

/** A value with none beside it has no line, so it is drawn as a point even where points are too dense to show. */
function lonePoints(plot, series, showsAll) {
  if (showsAll) return null;
  const values = plot.data[series];
  const lone = [...values.keys()].filter(
    (step) => values[step] != null && values[step - 1] == null && values[step + 1] == null,
  );
  return lone.length > 0 ? lone : null;
}

function options(windows, alerting, bounded, shown) {
  const axis = {
    stroke: style("--muted"),
    // uPlot scales a font for a dense screen by its last digits before "px", so it must be whole.
    font: `${Math.round(0.8 * remPx())}px ${style("--font")}`,
    grid: { stroke: style("--line"), width: 1 },
    ticks: { show: false },
  };
  const value = (_plot, place) => (place == null ? NONE : number(shown.current.scale.from(place)));
  const others = windows.filter((window) => window !== alerting);
  return {
    width: 0,
    height: 0,
    // The last time may stand at the very edge.
    padding: [1.4 * remPx(), 2.2 * remPx(), 0, 0],
    cursor: { y: false, drag: { x: false } },
    tzDate: (seconds) => uPlot.tzDate(new Date(1000 * seconds), "Etc/UTC"),
    scales: {
      // Around a single time, uPlot would show years.
      x: {
        range: ({ data: [times] }, first, last) =>
          times?.length === 1 ? [times[0] - 60, times[0] + 60] : [first, last],
      },
      y: { range: () => shown.current.scale.range },
    },
    axes: [
      { ...axis, values: timeTicks, space: 6 * remPx(), size: 2 * remPx() },
      {
        ...axis,
        size: (_plot, labels) => (1 + 0.52 * Math.max(4, ...(labels ?? []).map((label) => label.length))) * remPx(),
        values: (_plot, ticks) => ticks.map((place) => number(shown.current.scale.from(place))),
        splits: () => shown.current.scale.ticks,
      },
    ],
    series: [
      { label: "at", value: (_plot, seconds) => (seconds == null ? NONE : dateTime(1000 * seconds).slice(5)) },
      {
        label: "limit",
        stroke: style("--text"),
        width: 1.5,
        dash: [6, 5],
        value,
        points: { show: false },
        paths: uPlot.paths.stepped({ align: 1 }),
      },
      ...windows.map((window) => {
        const place = others.indexOf(window);
        const stroke = style(place < 0 ? "--accent" : `--series-${place % 2}`);
        return {
          label: window,
          stroke,
          value,
          width: place < 0 ? 3 : 1.6,
          dash: DASHES[place % DASHES.length],
          points: { size: 5, fill: stroke, space: 14, filter: lonePoints },
        };
      }),
      ...(bounded
        ? [{ label: "bound", stroke: style("--unknown"), value, width: 2, points: { size: 5, space: 14 } }]
        : []),
    ],
    hooks: {
      drawAxes: [(plot) => hatchUnknown(plot, shown.current.main)],
      draw: [
        markFirstLimit,
        (plot) => markAlerts(plot, shown.current.alerts),
        (plot) => markMoment(plot, shown.current.at),
        showLatest,
      ],
      setCursor: [showLatest],
    },
  };
}

function linearTicks([, high]) {
  const power = 10 ** Math.floor(Math.log10(high / 4));
  const step = power * [1, 2, 5, 10].find((digit) => high / (digit * power) <= 7);
  return Array.from({ length: Math.floor(high / step) + 1 }, (_, count) => count * step);
}

/** One figure in each of its windows, against its limit. A click gives `pick` the time of a step. */
export function Chart({ history, figure, alerts, theme, at, pick }) {
  const box = useRef();
  const plot = useRef();
  const shown = useRef();
  const windows = history.series.map((series) => series.window);
  const main = history.series.find((series) => series.window === figure.window) ?? history.series[0];
  const scale = scaleOf(history);
  shown.current = {
    scale: { ...scale, ticks: scale.log ? logTicks(scale.range) : linearTicks(scale.range) },
    main,
    at,
    pick: (step) => step != null && pick(history.times[step]),
    alerts: alerts?.filter((alert) => figureKey(alert) === figureKey(figure) && alert.cause !== "RETIRED") ?? [],
  };
  const bounded = main.bounds.some((bound) => bound != null);
  const layout = `${theme} ${main.window} ${windows} ${bounded}`;

  useLayoutEffect(() => {
    const made = new uPlot(options(windows, main.window, bounded, shown), [], box.current);
    const legend = made.root.querySelector(".u-legend");
    const fit = new ResizeObserver(() =>
      made.setSize({ width: box.current.clientWidth, height: box.current.clientHeight - legend.offsetHeight }),
    );
    fit.observe(box.current);
    fit.observe(legend);
    made.over.addEventListener("click", (event) =>
      shown.current.pick(made.posToIdx(event.clientX - made.over.getBoundingClientRect().left)),
    );
    plot.current = made;
    return () => {
      fit.disconnect();
      made.destroy();
    };
  }, [layout]);

  useLayoutEffect(() => {
    const placed = (values) => values.map((value) => (value == null ? null : scale.to(value)));
    plot.current.setData([
      history.times.map((time) => Date.parse(time) / 1000),
      placed(main.limits),
      ...history.series.map((series) =>
        placed(series.values.map((value, step) => value ?? series.doubtedValues[step])),
      ),
      ...(bounded ? [placed(main.bounds)] : []),
    ]);
  }, [layout, history, alerts, at]);

  const known = main.values.filter((value) => value != null);
  return tags.div({
    ref: box,
    class: "chart",
    role: "img",
    "aria-label":
      known.length === 0
        ? "No value is known in this span"
        : `${figureTitle(figure)} went from ${number(known[0])} to ${number(known.at(-1))}, with a peak of ${number(Math.max(...known))}`,
  });
}
