import { h, tags, useEffect, useState } from "./dom.js";
import { field, fields } from "./fields.js";
import { chooser } from "./file-fields.js";
import { number, sentence } from "./format.js";
import { OwnPlan } from "./own-plan.js";
import { note } from "./parts.js";
import { Plan } from "./plan.js";
import { named } from "./upload.js";

const { article, button, datalist, div, h3, header, option, p, progress, span } = tags;

/** @import {Draft, Dropped} from "./draft.js" */
/** @import {Form} from "./form-types.js" */

const ZONES = ["UTC", ...Intl.supportedValuesOf("timeZone")].map((zone) => option({ value: zone }));

/** @type {(bytes: number) => string} */
const size = (bytes) => (bytes < 2 ** 20 ? `${Math.ceil(bytes / 2 ** 10)} kB` : `${number(bytes / 2 ** 20)} MB`);

/**
 * A file takes the place of one of its name that could not be read. Beside a sound one it gets a number, as two
 * folders may each have a traffic.csv.
 * @type {(draft: Draft, files: File[]) => void}
 */
function take(draft, files) {
  for (const file of files) {
    draft.traffic = draft.traffic.filter(
      (each) => each.file.name !== file.name || !(each.error || each.trial?.refusal),
    );
    let name = file.name;
    for (let copy = 2; draft.traffic.some((each) => each.file.name === name); copy++) {
      name = file.name.replace(/\.|$/, ` (${copy})$&`);
    }
    draft.traffic.push({ file: named(file, name) });
  }
  draft.touch();
}

/** @param {{draft: Draft, dropped: Dropped, form: Form}} props */
function DroppedFile({ draft, dropped, form }) {
  const { file, trial, error } = dropped;
  const isTried = draft.isTried(dropped);
  /** @param {{target: HTMLElement}} event */
  function remove({ target }) {
    /** @type {HTMLElement} */ (target.closest(".step")).focus({ preventScroll: true });
    draft.traffic = draft.traffic.filter((each) => each !== dropped);
    new OwnPlan(draft, file.name).reset();
    draft.touch();
  }
  function again() {
    dropped.reading = undefined;
    draft.touch();
  }
  return article(
    { class: "dropped" },
    header(
      h3(file.name),
      span({ class: "note" }, size(file.size)),
      !isTried &&
        (draft.fault || !draft.start
          ? note("It is read once the site is complete.")
          : progress({ "aria-label": `Reading ${file.name}` })),
      button({ class: "remove", "aria-label": `Remove ${file.name}`, onClick: remove }, "×"),
    ),
    error
      ? isTried &&
          div(
            { class: "buttons" },
            p({ class: "mistake refusal", tabIndex: -1 }, sentence(error)),
            button({ onClick: again }, "Try again"),
          )
      : trial && h(Plan, { draft, dropped, trial, form }),
  );
}

/**
 * The files of traffic. They may be dropped anywhere on the page, as a browser would otherwise leave it to show them.
 * @param {{draft: Draft, form: Form}} props
 */
export function TrafficStep({ draft, form }) {
  const [isOver, setOver] = useState(false);
  useEffect(() => {
    /** @param {DragEvent} event */
    function drag(event) {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setOver(event.type === "dragover");
      if (event.type !== "drop" || draft.loading) return;
      take(
        draft,
        [...event.dataTransfer.files].map((file) => named(file)),
      );
      document.querySelector(".drop")?.scrollIntoView({ block: "start" });
    }
    const events = /** @type {const} */ (["dragover", "dragleave", "drop"]);
    events.forEach((name) => addEventListener(name, drag));
    return () => events.forEach((name) => removeEventListener(name, drag));
  }, [draft]);
  return [
    div(
      { class: isOver ? "drop over" : "drop" },
      p(
        "Drop files of traffic here, or ",
        chooser("choose files", (files) => take(draft, files), { multiple: true, name: "traffic" }),
      ),
      note(
        "Logs, counts or recordings, as CSV, XLSX, JSON or Parquet, zipped or not. Up to 400 files and 512 MB at a time.",
      ),
    ),
    draft.traffic.map((dropped) => h(DroppedFile, { key: dropped.file.name, draft, dropped, form })),
    draft.start &&
      fields(
        field(draft, ["clock"], "The figures are as of", {
          choices: [
            ["", "Now, for live feeds"],
            ["events", "The last record, for past traffic"],
          ],
        }),
        field(draft, ["timeZone"], "Times with no offset are in", {
          placeholder: "UTC",
          list: "zones",
          hint: draft.id && "Traffic that is already loaded keeps its times.",
        }),
      ),
    datalist({ id: "zones" }, ZONES),
  ];
}
