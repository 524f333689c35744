import { listOf } from "./draft.js";

/** @import {Draft} from "./draft.js" */
/** @import {Path, Trial, Value} from "./form-types.js" */

/** @type {(theirs: string, title: string) => boolean} A plan may add a unit to a title. */
const isTitled = (theirs, title) => theirs === title || theirs === `${title} (m)`;

/** A file's own entry under the site's `files`, which holds what was corrected. */
export class OwnPlan {
  /**
   * @param {Draft} draft
   * @param {string} name
   */
  constructor(draft, name) {
    this.draft = draft;
    this.name = name;
  }

  /** @returns {Path} Where it is, or would be added. */
  get path() {
    const plans = listOf(this.draft.get(["files"]));
    const place = plans.findLastIndex((plan) => plan.match === this.name && !plan.part);
    return ["files", place < 0 ? plans.length : place];
  }

  /** @returns {Record<string, any> | undefined} */
  get entry() {
    return this.draft.get(this.path);
  }

  /** @type {(path: Path, value: Value) => void} */
  set(path, value) {
    if (!this.entry) this.draft.add(["files"], { match: this.name });
    this.draft.set([...this.path, ...path], value);
  }

  /** Back to what the site said of the file before this draft. */
  reset() {
    const before = listOf(this.draft.start?.values.files).findLast((plan) => plan.match === this.name && !plan.part);
    if (this.entry) this.draft.set(this.path, before ?? null);
  }

  /**
   * Reads one of the file's columns as one of ours, or with "" not at all.
   * @type {(columns: NonNullable<Trial["table"]>["columns"], title: string, ours: string) => void}
   */
  read(columns, title, ours) {
    /** @type {(path: Path, titles: string[]) => void} */
    const put = (path, titles) => this.set(path, titles.length > 1 ? titles : (titles[0] ?? null));
    /** @type {(titles: Value) => string[]} */
    const others = (titles) => listOf(titles).filter((each) => !isTitled(each, title));
    for (const [earlier, titles] of Object.entries(this.entry?.columns ?? {})) {
      if (others(titles).length < listOf(titles).length) put(["columns", earlier], others(titles));
    }
    put(["ignore"], [...others(this.entry?.ignore), ...(ours ? [] : [title])]);
    // Only counts add up. Any other column takes the place of the one that was read.
    const beside = /^(count|expected)/.test(ours) ? columns.filter((each) => each.ours.includes(ours)) : [];
    if (ours) put(["columns", ours], [...others(beside.map((each) => each.title)), title]);
  }

  /** @type {(title: string) => string | undefined} What was chosen for a column, if anything. */
  chosen(title) {
    const { columns = {}, ignore } = this.entry ?? {};
    return listOf(ignore).includes(title)
      ? ""
      : Object.keys(columns).find((ours) => listOf(columns[ours]).includes(title));
  }
}
