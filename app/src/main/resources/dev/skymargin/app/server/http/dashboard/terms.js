// @ts-nocheck
import { tags, useState } from "./dom.js";
import { figureKey, figureTitle, number, percent, whole } from "./format.js";
import { bar, choice, glyph, grid, note, panel } from "./parts.js";

const { a, div, h3, li, span, strong, ul } = tags;

const MOST_GROUPS = 10;

/** A term by flow, by pair or by zone, or a part that is 0. */
const isDetail = (figure) =>
  figure.subject != null &&
  figure.limit == null &&
  !figure.pinned &&
  (/[/@]/.test(figure.subject) || (figure.value === 0 && figure.unit != null));

function cell(figure) {
  if (!figure) return "";
  const text = number(figure.value, 4);
  return figure.status
    ? span({ class: `judged ${figure.status}`, title: figure.reason ?? figure.status }, glyph(figure.status), text)
    : text;
}

/** Every term in the order of the sum, so that a reader can redo it. */
export function Terms({ current, glossary = {}, csv }) {
  const [all, setAll] = useState(false);
  const tools = div(
    { class: "buttons" },
    choice(
      "Terms shown",
      [
        [false, "Main"],
        [true, "All"],
      ],
      all,
      setAll,
    ),
    a({ href: csv }, "CSV"),
  );
  return panel({ title: "Terms of the formula", name: "terms", source: current, tools }, ({ figures }) => {
    const windows = [...new Set(figures.map((figure) => figure.window))];
    const names = [...new Set(figures.map((figure) => figure.name))];
    const rows = new Map();
    figures.forEach((figure) => rows.set(figureKey(figure), [...(rows.get(figureKey(figure)) ?? []), figure]));
    const shown = [...rows.values()]
      .filter((row) => all || !row.every(isDetail))
      .sort((one, other) => names.indexOf(one[0].name) - names.indexOf(other[0].name));
    return grid(
      ["Term", ...windows.map((window) => `>${window}`), "Unit", "Meaning"],
      shown.map((row, place) => {
        const [first] = row;
        const opens = shown[place - 1]?.[0].name !== first.name;
        const term = opens && glossary[first.name];
        return {
          key: figureKey(first),
          class: opens ? null : "part",
          cells: [
            [opens ? figureTitle(first) : `· ${first.subject}`, first.pinned && span({ class: "tag" }, "Pinned")],
            ...windows.map((window) => cell(row.find((figure) => figure.window === window))),
            first.unit ?? "",
            term ? note(term.meaning, " ", tags.cite(term.source)) : "",
          ],
        };
      }),
    );
  });
}

function shares(title, entries, field) {
  const counts = new Map();
  entries.forEach((entry) => counts.set(entry[field], (counts.get(entry[field]) ?? 0) + entry.count));
  const total = entries.reduce((sum, entry) => sum + entry.count, 0);
  const groups = [...counts].sort((one, other) => other[1] - one[1]);
  const rest = groups.splice(groups.length > MOST_GROUPS + 1 ? MOST_GROUPS : groups.length);
  if (rest.length > 0) groups.push([`${rest.length} others`, rest.reduce((sum, [, count]) => sum + count, 0)]);
  return [
    h3(title),
    ul(
      { class: "parts counted" },
      groups.map(([name, count]) =>
        li(span(name), bar(count / total), span({ class: "note" }, whole(count)), strong(percent(count / total))),
      ),
    ),
  ];
}

export function Mix({ current, window }) {
  return panel(
    { title: window && window !== "now" ? `Traffic mix, ${window}` : "Traffic mix", source: current },
    ({ mix }) => {
      const entries = mix.filter((entry) => entry.window === window && entry.count > 0);
      if (entries.length === 0) return note("There is no traffic.");
      return [
        shares("By aircraft", entries, "aircraft"),
        entries[0].flow != null && shares("By flow", entries, "flow"),
      ];
    },
  );
}
