import { Changes } from "./changes.js";
import { h, remembered, tags } from "./dom.js";
import { field, fields, remarks } from "./fields.js";
import { capitalized, counted, percent, sentence } from "./format.js";
import { note } from "./parts.js";
import { rememberLoad } from "./site-tools.js";
import { Refused, upload } from "./upload.js";

const { button, details, div, input, label, p, pre, progress, span, summary } = tags;

/** @import {Draft} from "./draft.js" */

/** @type {(text: string) => any[]} The whole lines so far. */
const linesIn = (text) =>
  text
    .split("\n")
    .slice(0, -1)
    .map((line) => JSON.parse(line));

/**
 * Applies the site and loads its files. The draft then has the outcome.
 * @type {(draft: Draft, author: string) => Promise<void>}
 */
async function load(draft, author) {
  /** @type {(stage: string, done: ?number) => void} */
  function show(stage, done) {
    draft.loading = { stage, done };
    draft.redraw();
  }
  let hasArrived = false;
  let isApplied = false;
  const parts = {
    ...draft.parts,
    traffic: draft.traffic.map(({ file }) => file),
    texts: {
      reason: draft.reason.trim() || (draft.id ? "traffic was loaded" : "set up in the browser"),
      ...(author && { author }),
    },
  };
  /** @param {number} share */
  function sent(share) {
    hasArrived = share === 1;
    show(hasArrived ? "checking the files" : "sending", hasArrived ? null : share);
  }
  /** @param {string} soFar */
  function heard(soFar) {
    for (const line of linesIn(soFar)) {
      // Whatever follows, the next try is an edit of this version.
      if (line.applied && draft.start) draft.start.version = line.applied;
      isApplied ||= line.applied != null;
      if (line.stage) show(line.stage, line.done);
    }
  }
  draft.loadError = null;
  show("sending", 0);
  try {
    const reply = await upload("load", parts, {
      sent,
      heard,
    });
    heard(reply);
    const last = linesIn(reply).at(-1);
    if (!last?.site)
      throw new Refused({ error: last?.error ?? "the connection to the monitor was lost" }, last?.error ? 422 : 0);
    rememberLoad(last, parts);
    draft.loadedAs = last.site;
    draft.forget();
    draft.redraw();
  } catch (failure) {
    const { message, status } = /** @type {Refused} */ (failure);
    const mayBePart = parts.traffic.length > 0 && (isApplied || (hasArrived && status === 0));
    draft.loadError =
      sentence(message.replace("\n", ". ")) +
      (mayBePart ? " The site may hold only a part of the traffic, so load again. What was sent counts once." : "");
    draft.loading = null;
    draft.touch();
  }
}

/** @type {(draft: Draft) => ?string} Why it cannot be loaded yet. */
function obstacle(draft) {
  if (!draft.start) return "First say where the site is.";
  if (!draft.isReviewed) return "Checking…";
  if (draft.fault) return "The site is not complete yet.";
  if (!draft.traffic.every((each) => draft.isTried(each))) return "Reading the files…";
  const bad = draft.traffic.find(({ error, trial }) => error || trial?.refusal);
  if (bad) return `Correct or remove ${bad.file.name}.`;
  if (!draft.id) return null;
  if (draft.review?.version === draft.start.version) return draft.traffic.length > 0 ? null : "Nothing has changed.";
  return draft.reason.trim() ? null : "Give the reason for this edit.";
}

/** @param {Draft} draft */
function oddities(draft) {
  const notes = (draft.start?.notes ?? []).map((text) => ({ text, key: null }));
  return [
    remarks(draft, [...notes, ...(draft.review?.remarks ?? [])]),
    Object.keys(draft.get(["confirmed"]) ?? {}).map((key) =>
      div(
        { class: "confirm", key },
        field(draft, ["confirmed", key], `${key} is right, because`, { isNeeded: true }),
        button({ "aria-label": `Take back ${key}`, onClick: () => draft.set(["confirmed", key], null) }, "Take back"),
      ),
    ),
  ];
}

/**
 * The last step: what is odd, what would change, and the load.
 * @param {{draft: Draft, hasAccount: boolean}} props
 */
export function LoadStep({ draft, hasAccount }) {
  const { review, loading, traffic } = draft;
  const why = obstacle(draft);
  function begin() {
    if (loading) return;
    if (!why) return load(draft, hasAccount ? "" : remembered("localStorage", "operator").trim());
    /** @type {?HTMLElement} */ (
      document.querySelector("[aria-describedby=mistake], #mistake, .refusal, [aria-required]")
    )?.focus();
  }
  /** @type {(title: string, about: object, write: (text: string) => void) => unknown} */
  const text = (title, about, write) =>
    div(
      { class: "field" },
      label(
        title,
        input({
          ...about,
          onInput: (/** @type {{target: HTMLInputElement}} */ { target }) => (write(target.value), draft.redraw()),
        }),
      ),
    );
  const files = counted(traffic.length, "file");
  return [
    oddities(draft),
    draft.id &&
      review &&
      h(Changes, { review, isCurrent: draft.isReviewed && !draft.fault, addsTraffic: traffic.length > 0 }),
    review &&
      details(
        summary("The site file"),
        pre(
          { tabIndex: 0, role: "region", "aria-label": "The site file", class: draft.fault ? "outdated" : null },
          review.text,
        ),
      ),
    draft.start &&
      fields(
        draft.id &&
          text(
            "The reason, for the journal",
            { name: "reason", "aria-required": true, maxLength: 1000, value: draft.reason },
            (reason) => (draft.reason = reason),
          ),
        !hasAccount &&
          text(
            "Your name, for the journal",
            {
              name: "author",
              maxLength: 100,
              placeholder: "Optional",
              defaultValue: remembered("localStorage", "operator"),
            },
            (name) => remembered("localStorage", "operator", name),
          ),
      ),
    div(
      { class: "go" },
      button(
        { id: "load", class: "primary", "aria-disabled": why != null || loading != null, onClick: begin },
        traffic.length > 0 ? `${draft.id ? "Apply, and load" : "Load"} ${files}` : draft.id ? "Apply" : "Add the site",
      ),
      loading
        ? div(
            { class: "working" },
            label(
              span(capitalized(loading.stage) + (loading.done == null ? "…" : `: ${percent(loading.done)}`)),
              progress({ key: loading.done == null, ...(loading.done != null && { value: loading.done }) }),
            ),
          )
        : span(
            { class: "note", role: "status" },
            why ?? (traffic.length === 0 && !draft.id && "With no files, it waits for a feed or a later load."),
          ),
    ),
    draft.loadError && p({ class: "mistake", role: "alert" }, draft.loadError),
    loading && note("Once the files are sent, the load goes on even if you leave this page."),
  ];
}
