import { h, tags } from "./dom.js";
import { Folded, remarks } from "./fields.js";
import { capitalized, counted, dateTime, sentence, whole } from "./format.js";
import { OwnPlan } from "./own-plan.js";
import { badge, note } from "./parts.js";
import { planKeys } from "./plan-keys.js";

const { button, div, li, optgroup, option, p, select, strong, table, tbody, td, th, thead, tr, ul } = tags;

/** @import {Draft, Dropped} from "./draft.js" */
/** @import {Count, Form, Trial} from "./form-types.js" */

const SHOWN_REJECTS = 3;

/** How the reader tells a site file's author to write a plan. */
const AS_YAML = /(, as in|:|, or say) files: \[.*\]|,? under (files|count|where):( or except:)?/;

/** @type {(text: string) => string} Here the plan is corrected on the spot. */
const forThisPage = (text) =>
  AS_YAML.test(text)
    ? text.replace(AS_YAML, "").replace("in the site", "here")
    : text.replace("entry below", "guess below");

/** @type {(ours: string) => string} */
const columnName = (ours) => ours.replace("@takeoff", " of take-off").replace("@", " of ").replaceAll("_", " ");

/** @type {(plan: OwnPlan, trial: Trial, isCurrent: boolean) => unknown} */
function firstRows(plan, { table: shown, choices, count }, isCurrent) {
  if (!shown) return null;
  const own = count ? choices[count.kind] : [];
  const rest = [...new Set([...Object.values(choices), ...shown.columns.map(({ ours }) => ours)].flat())]
    .filter((ours) => !own.includes(ours))
    .sort();
  const options = (/** @type {string[]} */ all) => all.map((ours) => option({ value: ours }, columnName(ours)));
  const look = (/** @type {number} */ place) => ({ class: shown.columns[place].ours.length > 0 ? "read" : null });
  return div(
    { class: "first-rows", role: "region", "aria-label": `The first rows of ${plan.name}`, tabIndex: 0 },
    table(
      thead(
        tr(shown.columns.map(({ title }, place) => th({ scope: "col", ...look(place) }, title))),
        tr(
          shown.columns.map(({ title, ours }, place) =>
            td(
              look(place),
              select(
                {
                  "aria-label": `Read ${title} as`,
                  value: (isCurrent ? undefined : plan.chosen(title)) ?? ours[0] ?? "",
                  onInput: (/** @type {{target: HTMLSelectElement}} */ { target }) =>
                    plan.read(shown.columns, title, target.value),
                },
                option({ value: "" }, "not read"),
                count && optgroup({ label: capitalized(count.kind) }, options(own)),
                optgroup({ label: count ? "Other records" : "Our columns" }, options(rest)),
              ),
              ours.length > 1 && note(`and ${ours.slice(1).map(columnName).join(", ")}`),
            ),
          ),
        ),
      ),
      tbody(shown.rows.map((row) => tr(row.map((cell, place) => td(look(place), cell))))),
    ),
  );
}

/** @type {(count: Count) => unknown} */
function wouldCount({ kind, amounts, rows, leftAside, from, to, remarks: how }) {
  const parts = Object.entries(amounts).filter(([, amount]) => amount > 0);
  const used = rows - Object.values(leftAside).reduce((sum, some) => sum + some, 0);
  return [
    p(
      { class: "would-count" },
      "It would count ",
      strong(
        parts.map(([noun, amount]) => counted(amount, noun)).join(" and ") || `${counted(used, "row")} of ${kind}`,
      ),
      from && `, from ${dateTime(from)} to ${dateTime(to)}`,
      ".",
    ),
    note(
      sentence([`${counted(rows, "row")} of ${kind}`, ...how].join("; ")),
      Object.entries(leftAside).map(([why, some]) => ` Left aside: ${whole(some)} ${why}.`),
    ),
  ];
}

/** @type {(plan: OwnPlan, refusal: string, guess: Trial["guess"]) => unknown} */
function refused(plan, refusal, guess) {
  const said = [
    ...Object.entries(guess?.columns ?? {}).map(([ours, theirs]) => `${theirs} as ${columnName(ours)}`),
    ...Object.entries(guess?.values ?? {}).map(([ours, value]) => `${columnName(ours)} ${value} in every row`),
  ];
  const take = () => Object.entries(guess ?? {}).forEach(([key, value]) => plan.set([key], value));
  const text = forThisPage(refusal);
  return [
    div(
      { class: "mistake refusal", tabIndex: -1 },
      text.split("\n").map((line) => p(sentence(line))),
    ),
    guess &&
      div({ class: "buttons" }, button({ onClick: take }, "Use this guess"), note(sentence(`read ${said.join(", ")}`))),
  ];
}

/**
 * How a file is read, what it would count, and the means to correct that.
 * @param {{draft: Draft, dropped: Dropped, trial: Trial, form: Form}} props
 */
export function Plan({ draft, dropped, trial, form }) {
  const plan = new OwnPlan(draft, dropped.file.name);
  const isCurrent = draft.isTried(dropped);
  const warnings = trial.refusal ? [] : trial.warnings.map(({ text, key }) => ({ text: forThisPage(text), key }));
  const rejects = trial.refusal ? [] : trial.rejects.slice(0, SHOWN_REJECTS);
  const isWanted =
    (trial.refusal != null && trial.table?.missing.length) ||
    [trial.refusal ?? "", ...trial.rejects].some((text) => AS_YAML.test(text));
  return [
    div(
      { class: isCurrent ? "outcome" : "outcome outdated", role: "status" },
      trial.refusal ? refused(plan, trial.refusal, trial.guess) : trial.count && wouldCount(trial.count),
    ),
    firstRows(plan, trial, isCurrent),
    remarks(draft, warnings),
    rejects.length > 0 &&
      ul(
        { class: "remarks" },
        li(
          badge("WARNING", "Rejected"),
          div(rejects.map((reason) => p(sentence(forThisPage(reason.replace(`${plan.name}:`, "line ")))))),
        ),
      ),
    h(
      Folded,
      { draft, title: "More about this file", paths: [plan.path], isWanted },
      planKeys(plan, trial, form),
      plan.entry && button({ onClick: () => plan.reset() }, "Undo my corrections"),
    ),
  ];
}
