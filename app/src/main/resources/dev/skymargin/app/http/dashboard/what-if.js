import { tags, useState } from "./dom.js";
import { dateTime, figureKey, figureTitle, percentOfLimit, sentence } from "./format.js";
import { glyph, grid, note, panel } from "./parts.js";
import { request } from "./resource.js";

const { button, div, form, input, label, p, span } = tags;

const MOST_COLUMNS = 11;
const MOST_FIGURES = 6;
const PATIENCE_MS = 60_000;
const SETTINGS = { airport: "fixed.crash-rate=1e-7", corridor: "spacingNm=30", "drone-region": "ceilingM=60" };

const field = (title, name, options) => label(title, input({ name, autocomplete: "off", ...options }));
const calendar = (year) => year.asOf.slice(0, 4);

function crossed({ year, known }, years) {
  if (year == null) return known ? "Not in these years" : "Not known";
  return year === 0 ? "Already" : `${calendar(years[year])}${known ? "" : " or sooner"}`;
}

function course({ growth, years, crossings }) {
  const stride = Math.ceil((years.length - 1) / (MOST_COLUMNS - 1));
  const shown = years.filter(({ year }) => year % stride === 0 || year === years.length - 1);
  const cell = (year, crossing) => {
    const figure = year.figures.find(
      (each) => figureKey(each) === figureKey(crossing) && each.window === crossing.window,
    );
    return span(
      { class: `judged ${figure.status}`, title: figure.status },
      glyph(figure.status),
      percentOfLimit(figure),
    );
  };
  return grid(
    [
      `At ${Number((100 * growth).toPrecision(6))}% a year`,
      "Limit crossed",
      ...shown.map((year) => `>${calendar(year)}`),
    ],
    crossings
      .slice(0, MOST_FIGURES)
      .map((crossing) => [
        figureTitle(crossing),
        crossed(crossing, years),
        ...shown.map((year) => cell(year, crossing)),
      ]),
    "dense",
  );
}

export function WhatIf({ site }) {
  const [result, setResult] = useState({});
  async function submit(event) {
    event.preventDefault();
    const query = new URLSearchParams();
    for (const [name, value] of new FormData(event.target))
      for (const part of name === "set" ? value.split(";") : [value]) if (part.trim()) query.append(name, part.trim());
    setResult({ busy: true });
    try {
      setResult({
        courses: await request(`api/sites/${site.site}/projection?${query}`, {
          signal: AbortSignal.timeout(PATIENCE_MS),
        }),
      });
    } catch (error) {
      setResult({ error: error.message });
    }
  }
  return panel({ title: "What if", name: "what-if" }, () => [
    form(
      { onSubmit: submit },
      field("Growth a year", "growth", { defaultValue: "4%", size: 10 }),
      field("Years", "years", { defaultValue: "10", size: 4, inputMode: "numeric" }),
      field("Step", "step", { placeholder: "3:-15%", size: 9 }),
      field("Only this class, type or category", "only", { size: 14 }),
      field("Other site values, with ; between", "set", { placeholder: SETTINGS[site.kind], size: 28 }),
      button({ disabled: result.busy }, result.busy ? "Computing…" : "Project"),
    ),
    result.error && p({ class: "failure", role: "alert" }, sentence(result.error)),
    result.courses && div({ class: "scrolls", tabIndex: 0 }, result.courses.map(course)),
    note(
      result.courses && `Shares of the limit, from the traffic as of ${dateTime(result.courses[0].years[0].asOf)}. `,
      "This changes nothing in the site, and raises no alert.",
    ),
  ]);
}
