// @ts-nocheck
import { tags, useEffect, useRef, useState } from "./dom.js";
import { counted, dateTime, figureKey, figureTitle, percentOfLimit, sentence } from "./format.js";
import { glyph, grid, note, panel } from "./parts.js";
import { request, SLOW, useResource } from "./resource.js";
import { fields, labelled, queryOf, UNCHANGED, withRemedy } from "./what-if-form.js";

const { button, div, form, h3, p, span } = tags;

const MOST_COLUMNS = 11;
/** All that cross their limit, or may, are shown. The tightest of the rest fill the table up to this. */
const USUAL_FIGURES = 6;
const REFRESH_MS = 5000;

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
      figure.status === "UNKNOWN" &&
        figure.value != null &&
        figure.bound == null &&
        span({ class: "note" }, "no bound"),
      figure.bound > figure.value &&
        span({ class: "note" }, `to ${percentOfLimit({ ...figure, value: figure.bound })}`),
    );
  };
  const rows = crossings.filter(({ year, known }, place) => year != null || !known || place < USUAL_FIGURES);
  const hasWindows = crossings.some(({ window }) => window !== crossings[0].window);
  return [
    grid(
      [
        `At ${Number((100 * growth).toPrecision(6))}% a year`,
        "Limit crossed",
        ...shown.map((year) => `>${calendar(year)}`),
      ],
      rows.map((crossing) => [
        figureTitle(crossing) + (hasWindows ? `, ${crossing.window}` : ""),
        crossed(crossing, years),
        ...shown.map((year) => cell(year, crossing)),
      ]),
      "dense",
    ),
    rows.length < crossings.length &&
      note(`No limit is crossed by the ${counted(crossings.length - rows.length, "other figure")}.`),
  ];
}

/** The futures that the site file names. A site with none has no panel. */
export function Scenarios({ link, site }) {
  const source = useResource(link, `api/sites/${site.site}/scenarios`, site.revision, REFRESH_MS, SLOW);
  if (!(source.data?.length > 0)) return null;
  return panel({ title: "Scenarios", name: "scenarios", source }, (all) => [
    all.map(({ name, options, courses, problem }) => [
      h3(name),
      note(sentence(options)),
      problem
        ? p({ class: "warning" }, `It cannot be projected: ${problem}.`)
        : div({ class: "scrolls", tabIndex: 0 }, courses.map(course)),
    ]),
    note("Shares of the limit, from the present traffic. A scenario raises no alert."),
  ]);
}

/** A new `remedy` fills the form, and is projected at once. */
export function WhatIf({ link, site, remedy }) {
  const source = useResource(link, `api/sites/${site.site}/controls`, site.revision, REFRESH_MS);
  const [values, setValues] = useState(UNCHANGED);
  const [result, setResult] = useState({});
  const box = useRef();
  const asked = useRef();
  async function project(these, title) {
    const url = `api/sites/${site.site}/projection?${queryOf(these, source.data)}`;
    const show = (shown) => asked.current === url && setResult(shown);
    asked.current = url;
    setResult({ busy: true });
    try {
      show({ title, courses: await request(url, { signal: AbortSignal.timeout(SLOW) }) });
    } catch (error) {
      show({ error: labelled(error.message) });
    }
  }
  // A result must not stand under values that did not give it.
  function change(some) {
    asked.current = null;
    setValues({ ...values, ...some });
    setResult({});
  }
  useEffect(() => {
    if (!remedy || !source.data) return;
    const filled = withRemedy(values, remedy, source.data);
    setValues(filled);
    project(filled, remedy.summary);
    box.current.closest(".panel").scrollIntoView();
    box.current.focus({ preventScroll: true });
  }, [remedy, source.data == null]);
  function submit(event) {
    event.preventDefault();
    project(values);
  }
  return panel({ title: "What if", name: "what-if", source }, (controls) => [
    form(
      { ref: box, tabIndex: -1, "aria-label": "What to try", onSubmit: submit },
      fields(values, controls, change),
      div(
        { class: "buttons" },
        button({ class: "primary", disabled: result.busy }, result.busy ? "Computing…" : "Project"),
        button({ type: "button", onClick: () => change(UNCHANGED) }, "Clear"),
      ),
    ),
    result.title && p({ class: "because" }, `${result.title}.`),
    result.error && p({ class: "failure", role: "alert" }, sentence(result.error)),
    result.courses && div({ class: "scrolls", tabIndex: 0 }, result.courses.map(course)),
    note(
      result.courses && `Shares of the limit, from the traffic as of ${dateTime(result.courses[0].years[0].asOf)}. `,
      "This changes nothing in the site, and raises no alert.",
    ),
  ]);
}
