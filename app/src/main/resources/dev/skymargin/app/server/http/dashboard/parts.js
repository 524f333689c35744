// @ts-nocheck
import { h, tags } from "./dom.js";
import { duration, percent } from "./format.js";

const { circle, div, h2, header, line, p, path, section, span, svg, table, tbody, td, th, thead, tr } = tags;

/** Each status has a shape of its own, so that none rests on colour. */
export const SHAPES = {
  OK: "M2.5 8.5l3.5 3.5 7.5-8",
  WARNING: "M8 1.8l6.7 12H1.3zM8 6.3v3.2M8 11.6v.1",
  UNKNOWN: "M4.8 5.2a3.2 3.2 0 1 1 4.7 2.8C8.5 8.6 8 9.2 8 10.3M8 13.6v.1",
  BREACH: "M5.2 1.3h5.6l3.9 3.9v5.6l-3.9 3.9H5.2l-3.9-3.9V5.2zM5.7 5.7l4.6 4.6M10.3 5.7l-4.6 4.6",
};

/** The limit stands at this share of a gauge's width. */
const LIMIT_AT = 0.8;

export const glyph = (status) =>
  svg({ class: "glyph", viewBox: "0 0 16 16", "aria-hidden": true }, path({ d: SHAPES[status] }));

export const badge = (status, text = status) => span({ class: `badge ${status}` }, glyph(status), text);

export const siteLink = (id) => `#/sites/${encodeURIComponent(id)}`;

export const pastLink = (id, time, hindsight) => `${siteLink(id)}/${hindsight ? "hindsight" : "at"}/${time}`;

/** Asks for a time in UTC, and gives it to `choose` in ISO 8601. */
export function momentField(title, verb, time, choose) {
  function submit(event) {
    event.preventDefault();
    choose(new Date(`${event.target.elements.time.value}Z`).toISOString());
  }
  return tags.form(
    { key: time, class: "moment", onSubmit: submit },
    tags.label(
      title,
      tags.input({
        name: "time",
        type: "datetime-local",
        step: 1,
        max: "9999-12-31T23:59",
        required: true,
        defaultValue: time?.slice(0, 19),
      }),
    ),
    tags.button(verb),
  );
}

export function gauge(share, boundShare) {
  const width = (part) => `${100 * Math.min(1, (part ?? 0) * LIMIT_AT)}%`;
  return div(
    { class: "gauge", "aria-hidden": true },
    boundShare > 0 && span({ class: "doubted", style: { width: width(boundShare) } }),
    span({ class: "fill", style: { width: width(share) } }),
    span({ class: "limit", style: { left: `${100 * LIMIT_AT}%` } }),
  );
}

export const bar = (share) =>
  div({ class: "bar", "aria-hidden": true }, span({ style: { width: `${100 * Math.min(1, share)}%` } }));

/** A figure as a share of its limit over time. The scale starts at 0 and holds the limit, so noise looks small. */
export function Spark({ points }) {
  const known = points.filter((point) => point.share != null);
  if (known.length === 0) return div({ class: "spark" });
  const firstMs = Date.parse(points[0].at);
  const lengthMs = Date.parse(points.at(-1).at) - firstMs;
  const top = 1.1 * Math.max(1, ...known.map((point) => point.share));
  const x = (point) => (lengthMs === 0 ? 100 : (100 * (Date.parse(point.at) - firstMs)) / lengthMs);
  const y = (share) => 100 * (1 - share / top);
  const runs = [[]];
  points.forEach((point) => (point.share == null ? runs.push([]) : runs.at(-1).push(point)));
  const drawn = runs.filter((run) => run.length > 0);
  const through = (run) => run.map((point) => `${x(point).toFixed(1)} ${y(point.share).toFixed(1)}`).join("L");
  const label = `From ${percent(known[0].share)} to ${percent(known.at(-1).share)} of the limit in ${duration(lengthMs)}`;
  return div(
    { class: "spark", role: "img", "aria-label": label, title: label },
    svg(
      null,
      svg(
        { viewBox: "0 0 100 100", preserveAspectRatio: "none" },
        path({ class: "area", d: drawn.map((run) => `M${x(run[0])} 100L${through(run)}V100Z`).join("") }),
        line({ class: "limit", x1: 0, x2: 100, y1: y(1), y2: y(1) }),
        path({ class: "line", d: drawn.map((run) => `M${through(run)}`).join("") }),
      ),
      tags.text({ y: `${y(1)}%`, dy: "-0.4em" }, "limit"),
      circle({ cx: `${x(known.at(-1))}%`, cy: `${y(known.at(-1).share)}%`, r: 3 }),
    ),
  );
}

/**
 * A titled box. With a `source` from useResource, it shows when that is missing or out of date.
 * @param {{title: string, name?: string, source?: ?{data?: unknown, error?: string}, tools?: unknown}} about
 */
export function panel({ title, name = "", source, tools }, content) {
  return section(
    { class: `panel ${name}`, "aria-label": title },
    header(h2(title), tools),
    source?.error && p({ class: "failure", role: "alert" }, `Not current: ${source.error}.`),
    div(
      { class: source?.error ? "content outdated" : "content" },
      !source || source.data ? content(source?.data) : !source.error && note("Loading…"),
    ),
  );
}

export const note = (...text) => p({ class: "note" }, ...text);

/** A title that starts with ">" is that of a column of numbers. A row is its cells, or `{key, cells}`. */
export function grid(titles, rows, name = "") {
  const align = (column) => (titles[column].startsWith(">") ? "number" : null);
  const title = (column) => titles[column].replace(/^>/, "");
  return table(
    { class: name },
    thead(tr(titles.map((_, column) => th({ scope: "col", class: align(column) }, title(column))))),
    tbody(
      rows.map((row) =>
        h(
          "tr",
          { key: row.key, class: row.class },
          (row.cells ?? row).map((cell, column) => td({ class: align(column), "data-title": title(column) }, cell)),
        ),
      ),
    ),
  );
}

/** Buttons of which one is chosen. `choices` maps each value to its label. */
export function choice(label, choices, chosen, choose) {
  return div(
    { class: "choice", role: "group", "aria-label": label },
    choices.map(([value, text]) =>
      tags.button({ "aria-pressed": value === chosen, onClick: () => choose(value) }, text),
    ),
  );
}
