import { h, tags, useState } from "./dom.js";
import { listOf } from "./draft.js";
import { field, fields, isWrong, mistake } from "./fields.js";
import { capitalized } from "./format.js";
import { LARGEST_MAP_BYTES, named } from "./upload.js";

const { button, div, input, label, p, span } = tags;

/** @import {Draft} from "./draft.js" */
/** @import {Choices, Path, Value} from "./form-types.js" */

/**
 * A button that asks for files.
 * @type {(text: string, take: (files: File[]) => void, more?: object) => unknown}
 */
export const chooser = (text, take, more) =>
  label(
    { class: "chooser" },
    text,
    input({
      type: "file",
      class: "spoken",
      onChange(/** @type {{target: HTMLInputElement}} */ { target }) {
        take([...(target.files ?? [])].map((file) => named(file)));
        target.value = "";
      },
      ...more,
    }),
  );

/**
 * A file that the site names, such as a map. It is sent with the site.
 * @param {{draft: Draft, noun: string, hint: string, value: Value, write: (name: ?string) => void}} props
 */
export function SiteFileField({ draft, noun, hint, value, write }) {
  const [tooLarge, setTooLarge] = useState(null);
  /** @param {File[]} files */
  function take([file]) {
    setTooLarge(file?.size > LARGEST_MAP_BYTES ? file.name : null);
    if (!file || file.size > LARGEST_MAP_BYTES) return;
    draft.files.set(file.name, file);
    write(file.name);
  }
  const names = listOf(value).filter((each) => typeof each === "string");
  return div(
    { class: "field" },
    div(
      { class: "buttons" },
      names.length > 0 && tags.strong(`${capitalized(noun)}: ${names.join(", ")}`),
      chooser(names.length > 0 ? "Replace" : `Add ${noun}`, take, {
        name: noun,
        "aria-label": `${names.length > 0 ? "Replace" : "Add"} ${noun}`,
      }),
      names.length > 0 && button({ "aria-label": `Remove ${noun}`, onClick: () => write(null) }, "Remove"),
    ),
    tooLarge
      ? p(
          { class: "mistake", role: "alert" },
          `${tooLarge} is over 20 MB. Cut it to the site's surroundings, or zip it.`,
        )
      : names.length === 0 && span({ class: "note" }, hint),
  );
}

/**
 * A map of people, which a site may name alone or with keys of its own.
 * @type {(draft: Draft, path: Path, remove?: () => void) => unknown}
 */
export function population(draft, path, remove = () => draft.set(path, null)) {
  const value = draft.get(path);
  const file = value?.constructor === Object ? value.file : value;
  /** @type {Choices} */
  const units = [
    ["", "As the file says"],
    ["per-cell", "People in a cell"],
    ["per-km2", "People per km²"],
    ["per-ha", "People per hectare"],
  ];
  return [
    h(SiteFileField, {
      draft,
      noun: "population file",
      hint: "A GeoTIFF, an ESRI grid, a table or GeoJSON of up to 20 MB, such as WorldPop's or GHSL's.",
      value: file,
      write: (/** @type {?string} */ name) => (name ? draft.set([...path, "file"], name) : remove()),
    }),
    !isWrong(draft, [...path, "exclude"]) && !isWrong(draft, [...path, "unit"]) && mistake(draft, path),
    file &&
      fields(
        field(draft, [...path, "unit"], "Its numbers are", {
          choices: units,
          write: (unit) => setOfPopulation(draft, path, "unit", unit || null),
        }),
      ),
  ];
}

/** @type {(draft: Draft, path: Path, key: string, value: Value) => void} */
export function setOfPopulation(draft, path, key, value) {
  if (draft.get(path).constructor !== Object) draft.set(path, { file: draft.get(path) });
  draft.set([...path, key], value);
}
