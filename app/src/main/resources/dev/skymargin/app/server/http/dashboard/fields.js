import { h, tags, useEffect, useState } from "./dom.js";
import { listOf } from "./draft.js";
import { sentence } from "./format.js";
import { badge } from "./parts.js";

const { button, details, div, form, input, label, li, option, p, select, span, summary, ul } = tags;

/** @import {Draft} from "./draft.js" */
/** @import {Choices, Path, Remark} from "./form-types.js" */

/**
 * @typedef {object} Look How a value is asked for.
 * @property {string} [hint]
 * @property {string} [placeholder] What holds if it is left empty.
 * @property {Choices} [choices] The first is what holds if the key is absent.
 * @property {boolean} [isNumber]
 * @property {boolean} [isNeeded] If it is emptied, its key stays.
 * @property {string} [list] The id of some suggestions.
 * @property {(text: string) => void} [write] In place of setting the key.
 */

const HOW_TO_CONFIRM = / If it is right, add `confirmed: \{"(.+)": the reason\}` to the site$/;

/** @type {(path: Path) => string} As the server names it. */
const keyOf = (path) =>
  path.map((key, depth) => (typeof key === "number" ? `[${key}]` : depth ? `.${key}` : key)).join("");

/** @type {(draft: Draft, path: Path) => boolean} Whether the mistake is in this value, or in a part of it. */
export const isWrong = ({ fault }, path) =>
  `${fault?.key}.`.replaceAll("[", ".[").startsWith(`${keyOf(path).replaceAll("[", ".[")}.`);

/**
 * A text of the server's. If it can be true all the same, a reason settles it.
 * @param {{draft: Draft, text: string, doubt?: ?string}} props
 */
function Oddity({ draft, text, doubt = HOW_TO_CONFIRM.exec(text)?.[1] }) {
  /** @param {SubmitEvent & {target: HTMLFormElement}} event */
  function confirm(event) {
    event.preventDefault();
    draft.set(["confirmed", String(doubt)], String(new FormData(event.target).get("why")));
  }
  return [
    p(sentence(text.replace(HOW_TO_CONFIRM, "")).replace(/\?\.$/, "?")),
    doubt &&
      form(
        { class: "confirm", onSubmit: confirm },
        label(
          { class: "field" },
          "If it is right all the same, say why",
          input({ name: "why", required: true, maxLength: 200 }),
        ),
        button("Confirm"),
      ),
  ];
}

/** @type {(draft: Draft, path: Path) => boolean} What is not filled in yet is asked for, and is no mistake. */
const isBlank = (draft, path) =>
  draft.fault?.key === keyOf(path) && !draft.get(path) && /^(is missing$|expected one line)/.test(draft.fault.message);

/** @type {(draft: Draft, path: Path) => unknown} The mistake, if it is in this value. */
export function mistake(draft, path) {
  const text = draft.fault?.message
    .replace(/^is /, "it is ")
    .replace(/^expected one line.*/, "fill this in, with up to 200 characters");
  const about = { id: "mistake", tabIndex: -1 };
  return (
    isWrong(draft, path) &&
    (isBlank(draft, path)
      ? div({ class: "prompt", ...about }, "Fill this in.")
      : div({ class: "mistake", ...about }, h(Oddity, { draft, text })))
  );
}

/** @type {(draft: Draft, path: Path, look: Look, more?: object) => unknown} */
function control(draft, path, { choices, placeholder, isNumber, isNeeded, list, write }, more) {
  const value = listOf(draft.get(path)).join(", ");
  const set = write ?? ((text) => draft.set(path, text || (isNeeded ? "" : null)));
  const common = {
    name: keyOf(path),
    onInput: (/** @type {{target: HTMLInputElement}} */ event) => set(event.target.value),
    ...(isWrong(draft, path) && { "aria-invalid": !isBlank(draft, path), "aria-describedby": "mistake" }),
    ...more,
  };
  return choices
    ? select(
        { ...common, value: choices.some(([known]) => known === value) ? value : choices[0][0] },
        choices.map(([known, text]) => option({ value: known }, text)),
      )
    : input({
        ...common,
        value,
        placeholder,
        list,
        autocomplete: "off",
        spellcheck: false,
        class: isNumber ? "number" : null,
      });
}

/** @type {(draft: Draft, path: Path, title: string, look?: Look) => unknown} One value of the site. */
export const field = (draft, path, title, look = {}) =>
  div(
    { class: "field" },
    label(title, control(draft, path, look)),
    mistake(draft, path),
    look.hint && span({ class: "note" }, look.hint),
  );

/** @type {(text: string) => string[]} A list as it is typed. A comma at the end stays, as more is to come. */
export const commaParted = (text) => text.split(/, |,(?=.)/);

/** @type {(...fields: unknown[]) => unknown} */
export const fields = (...all) => div({ class: "fields" }, ...all);

/**
 * A list of the site's, with a line for each item.
 * @param {Draft} draft
 * @param {Path} path
 * @param {string} noun
 * @param {(Look & {key: string | number, title: string, of?: (place: number) => Look})[]} columns
 * @param {{remove?: ((place: number) => void) | null, length?: number}} [options] A null `remove` offers none.
 */
export function lines(
  draft,
  path,
  noun,
  columns,
  { remove = (place) => draft.set([...path, place], null), length } = {},
) {
  const items = listOf(draft.get(path)).slice(0, length);
  /** @type {(event: {target: HTMLElement}, place: number) => void} */
  function removeLine({ target }, place) {
    // The focus must not go with the last line.
    if (place === items.length - 1)
      /** @type {?HTMLElement} */ (target.closest(".step"))?.focus({ preventScroll: true });
    remove?.(place);
  }
  return (
    items.length > 0 &&
    ul(
      { class: "lines", "data-of": noun },
      items.map((_, place) =>
        li(
          columns.map((column) =>
            label(
              { class: column.isNumber ? "narrow" : null },
              span({ "aria-hidden": true }, column.title),
              control(
                draft,
                [...path, place, column.key],
                { isNeeded: !column.choices, ...column, ...column.of?.(place) },
                {
                  "aria-label": `${column.title} of ${noun} ${place + 1}`,
                },
              ),
            ),
          ),
          remove &&
            button(
              {
                class: "remove",
                "aria-label": `Remove ${noun} ${place + 1}`,
                onClick: (/** @type {{target: HTMLElement}} */ event) => removeLine(event, place),
              },
              "×",
            ),
          mistake(
            draft,
            columns.map(({ key }) => [...path, place, key]).find((cell) => isBlank(draft, cell)) ?? [...path, place],
          ),
        ),
      ),
    )
  );
}

/** The columns of a place. */
export const LAT_LON = [
  { key: "lat", title: "Latitude", isNumber: true },
  { key: "lon", title: "Longitude", isNumber: true },
];

/**
 * Fields that are seldom needed. They open when they are wanted, or have the mistake under one of their `paths`.
 * @param {{draft: Draft, title: string, paths: Path[], isWanted?: boolean, children: unknown}} props
 */
export function Folded({ draft, title, paths, isWanted, children }) {
  const [isOpen, setOpen] = useState(false);
  const mustOpen = isWanted || paths.some((path) => isWrong(draft, path));
  useEffect(() => void (mustOpen && setOpen(true)), [mustOpen, draft.fault]);
  const onToggle = (/** @type {{target: HTMLDetailsElement}} */ { target }) => setOpen(target.open);
  return details({ open: isOpen, onToggle }, summary(title), children);
}

/** @type {(draft: Draft, all: Remark[]) => unknown} Notes, and the doubts that the draft does not confirm. */
export const remarks = (draft, all) =>
  ul(
    { class: "remarks" },
    all
      .filter(({ key }) => !key || draft.get(["confirmed", key]) == null)
      .map(({ text, key }) =>
        li(
          { key: text },
          key ? badge("UNKNOWN", "Doubt") : span({ class: "tag" }, "Note"),
          div(h(Oddity, { draft, text, doubt: key })),
        ),
      ),
  );
