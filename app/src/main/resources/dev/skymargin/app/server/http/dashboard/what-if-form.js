// @ts-nocheck
import { tags } from "./dom.js";
import { whole } from "./format.js";

const { button, div, fieldset, input, label, legend, option, select, span } = tags;

/** What the form holds. An empty field changes nothing. */
export const UNCHANGED = {
  growth: "4",
  otherGrowth: "",
  years: "10",
  only: "",
  stepYear: "",
  step: "",
  flows: {},
  hotSpots: {},
  closed: {},
  settings: {},
  fleet: [],
  others: [],
};

export function withRemedy(values, { changes }, controls) {
  const listed = ({ setting }) => controls.settings.some((control) => control.setting === setting);
  return {
    ...UNCHANGED,
    growth: values.growth,
    years: values.years,
    flows: Object.fromEntries(
      changes.filter((each) => each.flow && !each.aircraft).map((each) => [each.flow, each.perYear]),
    ),
    hotSpots: Object.fromEntries(changes.filter((each) => each.hotSpot).map((each) => [each.hotSpot, -each.percent])),
    settings: Object.fromEntries(changes.filter(listed).map((each) => [each.setting, each.to])),
    fleet: changes.filter((each) => each.aircraft),
  };
}

export function queryOf(values, controls) {
  const query = new URLSearchParams();
  const given = (value) => value != null && value !== "";
  const add = (name, value, text) => given(value) && query.append(name, text);
  [values.growth, values.otherGrowth].forEach((rate) => add("growth", rate, `${rate}%`));
  add("years", values.years, values.years);
  add("only", values.only, values.only);
  add("step", values.step, `${values.stepYear || 0}:${values.step}%`);
  Object.entries(values.flows).forEach(([flow, perYear]) => add("change", perYear, `${flow}:${perYear}`));
  Object.entries(values.hotSpots).forEach(([place, share]) => add("change", share, `${place}:-${Number(share)}%`));
  values.fleet.forEach(({ flow, aircraft, perYear }) => add("change", perYear, `${flow}:${aircraft}:${perYear}`));
  Object.entries(values.closed).forEach(([runway, closed]) => closed && query.append("close", runway));
  for (const { setting, holds } of controls.settings) {
    const value = values.settings[setting];
    Object.entries({ ...holds, [setting]: value }).forEach(([key, each]) => add("set", value, `${key}=${each}`));
  }
  values.others.forEach(({ key, value }) => add("set", key, `${key}=${value}`));
  return query;
}

/** The server names a setting by its label. It does not know the labels of the fields of growth. */
export const labelled = (error) =>
  error
    .replace(/^the step \S+/, '"From the year"')
    .replace("give fewer years or less growth", 'lower "For years", "A year, in %" or "One step, in %"');

const field = (title, value, set, options) =>
  label(
    span(title),
    input({
      type: "number",
      step: "any",
      autocomplete: "off",
      value: value ?? "",
      onInput: (event) => set(event.target.value),
      ...options,
    }),
  );

const menu = (title, value, choices, set) =>
  label(
    span(title),
    select(
      { onChange: (event) => set(event.target.value) },
      choices.map((choice) => option({ value: choice, selected: choice === value }, choice || "all aircraft")),
    ),
  );

/** The form's groups of controls. `change` takes the fields that are to differ. */
export function fields(values, controls, change) {
  const plain = (title, name, options) => field(title, values[name], (value) => change({ [name]: value }), options);
  const within = (group, key) => (value) => change({ [group]: { ...values[group], [key]: value } });
  const rows = (group, noun, blank, cells) => [
    values[group].map((row, place) => {
      const set = (name) => (value) =>
        change({ [group]: values[group].map((each) => (each === row ? { ...row, [name]: value } : each)) });
      const remove = () => change({ [group]: values[group].filter((each) => each !== row) });
      return div(
        { class: "row" },
        cells(row, set),
        button({ type: "button", "aria-label": `Remove ${noun} ${place + 1}`, onClick: remove }, "Remove"),
      );
    }),
    button({ type: "button", onClick: () => change({ [group]: [...values[group], blank] }) }, `Add a ${noun}`),
  ];
  const flows = controls.flows.map((each) => each.flow);
  return [
    fieldset(
      legend("Growth"),
      plain("A year, in %", "growth", { min: -100 }),
      plain("Or, to compare, in %", "otherGrowth", { min: -100 }),
      plain("For years", "years", { min: 1, max: 50, step: 1 }),
      plain("One step, in %", "step", { min: -100 }),
      plain("From the year", "stepYear", { min: 0, step: 1, placeholder: "now" }),
      menu("Of", values.only, ["", ...controls.aircraft], (only) => change({ only })),
    ),
    flows.length > 0 &&
      fieldset(
        legend("More or fewer a year, from now on"),
        controls.flows.map(({ flow, perYear }) =>
          field(
            `${flow === "all" ? "Flights" : flow}, now ${whole(perYear)}`,
            values.flows[flow],
            within("flows", flow),
            { step: 1, placeholder: "0" },
          ),
        ),
        controls.classes.length > 0 &&
          rows(
            "fleet",
            "change of class",
            { flow: flows[0], aircraft: controls.classes[0], perYear: "" },
            (row, set) => [
              menu("Flow", row.flow, flows, set("flow")),
              menu("Class", row.aircraft, controls.classes, set("aircraft")),
              field("More or fewer a year", row.perYear, set("perYear"), { step: 1 }),
            ],
          ),
      ),
    controls.runways.length > 0 &&
      fieldset(
        legend("Close a runway, and move its traffic to the others"),
        controls.runways.map((runway) =>
          label(
            { class: "tick" },
            input({
              type: "checkbox",
              checked: values.closed[runway] ?? false,
              onChange: (event) => within("closed", runway)(event.target.checked),
            }),
            span(runway),
          ),
        ),
      ),
    controls.hotSpots.length > 0 &&
      fieldset(
        legend("Errors prevented, in %"),
        controls.hotSpots.map((place) =>
          field(`At ${place}`, values.hotSpots[place], within("hotSpots", place), {
            min: 0,
            max: 100,
            step: 0.1,
            placeholder: "0",
          }),
        ),
      ),
    fieldset(
      legend("The site's settings"),
      controls.settings.map(({ setting, label: title, unit, value }) =>
        field(unit ? `${title} (${unit})` : title, values.settings[setting], within("settings", setting), {
          min: 0,
          placeholder: String(Number(value.toPrecision(6))),
        }),
      ),
      rows("others", "setting", { key: "", value: "" }, (row, set) => [
        field("Key in the site file", row.key, set("key"), {
          type: "text",
          step: null,
          required: true,
          placeholder: "warnAt",
        }),
        field("Value", row.value, set("value"), { type: "text", step: null, required: true }),
      ]),
    ),
  ];
}
