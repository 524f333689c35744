import { h, remembered, tags, useEffect, useLayoutEffect, useState } from "./dom.js";
import { Draft } from "./draft.js";
import { field, fields, Folded } from "./fields.js";
import { sentence } from "./format.js";
import { LoadStep } from "./load-step.js";
import { note, siteLink } from "./parts.js";
import { Sketch } from "./sketch.js";
import { TrafficStep } from "./traffic-step.js";

const { a, button, code, div, fieldset, h1, h2, header, input, label, legend, p, section, span, strong } = tags;

/** @import {Form} from "./form-types.js" */
/** @import {Site} from "./types.js" */

/**
 * @typedef {object} SetupProps
 * @property {{mayEdit: boolean, sites: Map<string, Site>, session: {accounts: boolean}, status: {tokenRequired: boolean, tiles: ?{url: string, credit: ?string}}}} link
 * @property {string} [id] That of the site to edit.
 * @property {Map<string, Form>} forms By kind of site.
 */

/** @type {Form} For a kind that brings none. */
const PLAIN = {
  Where: () => null,
  Watch: () => null,
  drawing: () => ({ shapes: [], marks: [], tools: [] }),
  limits: () => [],
};

/** @type {Map<string, Draft>} They outlast the page, so that a look at another view loses nothing. */
const drafts = new Map();

/** @type {(name: string) => string} */
const idFrom = (name) =>
  name
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, "-")
    .replace(/^-|-$/g, "");

/** @type {(number: number, name: string, title: string, isLocked: boolean, ...content: unknown[]) => unknown} */
const step = (number, name, title, isLocked, ...content) =>
  section(
    { class: `panel step ${name}`, tabIndex: -1, "aria-label": title },
    h2(span({ class: "step-number", "aria-hidden": true }, number), title),
    fieldset({ disabled: isLocked }, ...content),
  );

/** @param {Draft} draft */
function names(draft) {
  /** @param {string} name */
  function write(name) {
    const follows = [`my-${draft.kind}`, idFrom(draft.get(["name"]) ?? "")].includes(draft.get(["id"]));
    draft.set(["name"], name || null);
    if (!draft.id && follows && !draft.start?.values.name) draft.set(["id"], idFrom(name) || `my-${draft.kind}`);
  }
  return fields(
    field(draft, ["name"], "Name", { write }),
    !draft.id && field(draft, ["id"], "Id, for addresses and commands", { isNeeded: true }),
  );
}

/** @type {(draft: Draft, form: Form) => unknown} */
function limits(draft, form) {
  const offered = new Map(form.limits(draft));
  const own = Object.keys(draft.get(["limits"]) ?? {});
  // One that is emptied keeps its field.
  const keys = new Set([...offered.keys(), ...Object.keys(draft.start?.values.limits ?? {}), ...own]);
  return h(
    Folded,
    { draft, paths: [["limits"]], title: own.length > 0 ? `Limits: ${own.length} of your own` : "Limits" },
    fields([...keys].map((key) => field(draft, ["limits", key], key, { placeholder: offered.get(key) ?? "None" }))),
  );
}

/** @type {(forms: Map<string, Form>, chosen: string, choose: (kind: string) => void) => unknown} */
const kinds = (forms, chosen, choose) =>
  fieldset(
    { class: "kinds" },
    legend({ class: "spoken" }, "The kind of site"),
    [...forms].map(
      ([kind, { title, about }]) =>
        title &&
        label(
          input({ type: "radio", name: "kind", value: kind, checked: kind === chosen, onChange: () => choose(kind) }),
          strong(title),
          span({ class: "note" }, about),
        ),
    ),
  );

/**
 * Says that there is a mistake, wherever the page is scrolled to. One that no field shows is given in full.
 * @param {{draft: Draft, restart: () => void}} props
 */
function FaultBar({ draft: { fault }, draft, restart }) {
  const [shown, setShown] = useState(null);
  useLayoutEffect(() => setShown(document.getElementById("mistake")?.className));
  const show = () =>
    /** @type {?HTMLElement} */ (
      document.querySelector("[aria-describedby=mistake]") ?? document.getElementById("mistake")
    )?.focus();
  return div(
    { class: "fault-bar", role: "alert" },
    fault &&
      shown !== "prompt" &&
      div(
        p(
          shown
            ? ["The site has a mistake. ", span({ class: "spoken" }, fault.message)]
            : sentence(`${fault.key ? `${fault.key}: ` : ""}${fault.message}`),
        ),
        shown
          ? button({ onClick: show }, "Show it")
          : fault.status === 409
            ? button({ onClick: restart }, "Start again from the running site")
            : fault.status !== 422 && button({ onClick: () => draft.touch() }, "Try again"),
      ),
  );
}

/** @param {SetupProps & {kind: string, choose: (kind: string) => void}} props */
function Steps({ link, id, forms, kind, choose }) {
  const [, redraw] = useState(0);
  const [looked, look] = useState(null);
  const [error, setError] = useState(null);

  const form = forms.get(kind) ?? PLAIN;
  const key = `${kind}/${id ?? ""}`;
  // A load may have ended while another view was shown.
  useState(() => drafts.forEach((each, its) => each.loadedAs && drafts.delete(its)));
  const draft = drafts.get(key) ?? new Draft(kind, id);
  drafts.set(key, draft);
  draft.redraw = () => redraw((/** @type {number} */ count) => count + 1);

  function restart() {
    draft.forget();
    drafts.delete(key);
    draft.redraw();
  }

  useEffect(() => {
    setError(null);
    if (draft.edits.length > 0 || draft.loading || !(id || form.prepare)) return;
    draft.begin(form).catch((failure) => setError(failure.message));
  }, [draft]);

  // This page's events may come from another copy than the one that took the load.
  useEffect(() => {
    if (draft.loadedAs && link.sites.has(draft.loadedAs)) location.hash = siteLink(draft.loadedAs);
  });

  const isLocked = draft.loading != null;
  const props = { key, draft, look };
  const heading = id
    ? `Edit ${link.sites.get(id)?.name ?? id}`
    : link.sites.size > 0
      ? "Add a site"
      : "Set up your first site";
  return div(
    // An empty monitor shows this in place of its overview. That comes back with the first site, unless someone is at work here.
    { class: "setup", onInput: stay, onClick: stay, onDrop: stay },
    header(
      h1(heading),
      note(
        id
          ? "Nothing changes until you apply it."
          : "From a place and its traffic to a verdict and a study. Nothing changes until you load.",
      ),
      draft.edits.length > 0 &&
        !isLocked &&
        button({ onClick: () => confirm("Discard all that you have entered?") && restart() }, "Start again"),
    ),
    step(
      1,
      "where",
      "Where it is",
      isLocked,
      !id && kinds(forms, kind, choose),
      error && p({ class: "mistake", role: "alert" }, sentence(error)),
      (draft.start || !(id || form.prepare)) && h(form.Where, props),
      draft.start && names(draft),
    ),
    h(Sketch, {
      drawing: isLocked ? { ...form.drawing(draft), tools: [] } : form.drawing(draft),
      framing: `${key} ${draft.framing}`,
      looked,
      tiles: link.status.tiles,
    }),
    step(
      2,
      "watch",
      "What to judge",
      isLocked,
      draft.start ? [h(form.Watch, props), limits(draft, form)] : note("First say where the site is."),
    ),
    step(3, "traffic", "Traffic", isLocked, h(TrafficStep, { key, draft, form })),
    step(4, "last", id ? "Review and apply" : "Load", false, h(LoadStep, { draft, hasAccount: link.session.accounts })),
    h(FaultBar, { draft, restart }),
  );
}

function stay() {
  if (!location.hash.startsWith("#/setup")) history.replaceState(null, "", "#/setup");
}

/**
 * Sets up a new site, or edits a running one.
 * @param {SetupProps} props
 */
export function Setup(props) {
  const { link, id, forms } = props;
  const [chosen, setChosen] = useState(() => remembered("sessionStorage", "kind"));
  const choose = (/** @type {string} */ kind) => setChosen(remembered("sessionStorage", "kind", kind));
  const kind = id ? link.sites.get(id)?.kind : forms.has(chosen) ? chosen : [...forms.keys()][0];
  if (!link.mayEdit) {
    return link.status.tokenRequired
      ? note(
          "This monitor has one token, which its feeds hold too, so sites cannot be changed here. Give it ",
          code("--accounts"),
          ", or use ",
          code("skymargin site apply"),
          ".",
        )
      : note("Only an admin may add or edit a site.");
  }
  return kind
    ? h(Steps, { ...props, kind, choose })
    : note("There is no such site. ", a({ href: "#/setup" }, "Add one."));
}
