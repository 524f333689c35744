import { tags } from "./dom.js";
import { commaParted, field, fields } from "./fields.js";

const { div, label, option, select } = tags;

/** @import {Choices, Form, Path, Trial} from "./form-types.js" */
/** @import {Look} from "./fields.js" */
/** @import {OwnPlan} from "./own-plan.js" */

/** @type {NonNullable<Form["planKeys"]>} */
const SPELLINGS = [
  {
    path: ["dateOrder"],
    label: "05/01/2026 is",
    choices: [
      ["", "As the file shows"],
      ["dmy", "5 January"],
      ["mdy", "1 May"],
    ],
  },
  {
    path: ["decimal"],
    label: "Decimals follow",
    choices: [
      ["", "As the file shows"],
      ["point", "A point"],
      ["comma", "A comma"],
    ],
  },
];

/**
 * What a file's plan can say beside its columns.
 * @type {(plan: OwnPlan, trial: Trial, form: Form) => unknown}
 */
export function planKeys(plan, { table }, form) {
  /** @type {(path: Path, title: string, look?: Look) => unknown} */
  const key = (path, title, look) =>
    field(plan.draft, [...plan.path, ...path], title, { write: (text) => plan.set(path, text || null), ...look });
  const times = [
    key(["timeZone"], "Its time zone", { placeholder: "The site's", list: "zones" }),
    key(["values", "date"], "The date of all rows", { placeholder: "As the file says" }),
  ];
  if (!table) {
    const radar = { lat: "latitude", lon: "longitude", elevationFt: "elevation, ft" };
    return fields(
      times,
      Object.entries(radar).map(([part, title]) => key(["radar", part], `Its radar's ${title}`)),
    );
  }
  const altitude = table.columns.find(({ ours }) => ours.includes("altitude"))?.title;
  /** @type {Choices} */
  const units = [
    ["", "As the title says, or feet"],
    [`${altitude} (m)`, "Metres"],
  ];
  /** @param {{target: HTMLSelectElement}} event */
  const filterBy = ({ target }) =>
    plan.set(["where"], target.value ? { [target.value]: table.rows[0]?.[target.selectedIndex - 1] ?? "" } : null);
  const filters = Object.keys(plan.entry?.where ?? {});
  return fields(
    [...(form.planKeys ?? []), ...SPELLINGS].map(({ path, label, choices }) => key(path, label, { choices })),
    times,
    altitude &&
      key(["columns", "altitude"], "Altitudes are in", {
        choices: units,
        write: (theirs) => plan.set(["columns", "altitude"], theirs || altitude),
      }),
    key(["header"], "The line of its header", { placeholder: "Found by itself" }),
    key(["period"], "A count is for", { placeholder: "Such as 1h, 1d or 1mo" }),
    key(["yearStarts"], "2023-24 starts in the month", { placeholder: "Such as 4 or 7" }),
    div(
      { class: "field" },
      label(
        "Count only some rows, by",
        select(
          { value: filters[0] ?? "", onInput: filterBy },
          option({ value: "" }, "No column"),
          table.columns.map(({ title }) => option({ value: title }, title)),
        ),
      ),
    ),
    filters.map((title) =>
      key(["where", title], `Rows count if ${title} is one of`, {
        write: (text) => plan.set(["where", title], commaParted(text)),
      }),
    ),
  );
}
