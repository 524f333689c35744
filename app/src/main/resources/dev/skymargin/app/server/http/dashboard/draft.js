import { remembered } from "./dom.js";
import { request, SLOW } from "./resource.js";
import { Refused, upload } from "./upload.js";

/** @import {Path, Review, SiteFile, Trial, Value} from "./form-types.js" */

/**
 * @typedef {object} Dropped A file of traffic.
 * @property {File} file
 * @property {Trial} [trial] The last one, which may be of another `reading` than the draft's.
 * @property {string} [error] Why it could not be tried.
 * @property {string} [reading] What it was tried under.
 */

const PAUSE_MS = 250;

/** @type {(value: Value | undefined) => any[]} One item may stand without brackets. */
export const listOf = (value) => (value == null ? [] : Array.isArray(value) ? value : [value]);

/**
 * The server's own rule: a null removes its key, and whatever that leaves empty.
 * @type {(old: any, path: Path, value: Value) => any}
 */
function changed(old, [key, ...rest], value) {
  if (key === undefined) return value;
  const child = changed(old?.[key], rest, value);
  if (child == null && old?.[key] == null) return old;
  const copy = Array.isArray(old) ? [...old] : { ...(typeof old === "object" && old) };
  if (child != null) copy[key] = child;
  else if (Array.isArray(copy)) copy.splice(Number(key), 1);
  else delete copy[key];
  return Object.keys(copy).length > 0 ? copy : null;
}

/**
 * A site as it is being set up or edited: a site file, the edits to it, and the files that were chosen. It lives in
 * this tab alone, and has the server review it after each change.
 */
export class Draft {
  /** @type {?SiteFile} */
  start = null;
  /** @type {{path: Path, value: Value}[]} */
  edits = [];
  /** @type {Map<string, File>} Those that the site names. */
  files = new Map();
  /** @type {Dropped[]} */
  traffic = [];
  /** @type {?Review} The last sound one. */
  review = null;
  /** @type {?Refused} Why the last review failed. */
  fault = null;
  /** @type {?{stage: string, done: ?number}} */
  loading = null;
  /** @type {?string} */
  loadError = null;
  /** @type {?string} The site that it has become. */
  loadedAs = null;
  reason = "";
  /** Rises when the map should show the site anew. */
  framing = 0;
  redraw = () => {};

  /** @type {Value} */
  #values = null;
  #revision = 0;
  #reviewed = 0;
  #isReviewing = false;
  #isTrying = false;
  #place;

  /**
   * What was typed outlasts a reload and a new sign-in, though the files cannot.
   * @param {string} kind
   * @param {string} [id] That of the running site to edit.
   */
  constructor(kind, id) {
    this.kind = kind;
    this.id = id;
    this.#place = `draft.${kind}.${id ?? ""}`;
    const { start, edits } = JSON.parse(remembered("sessionStorage", this.#place) || "{}");
    if (edits?.length > 0) this.#take(start, edits);
  }

  get isReviewed() {
    return this.start != null && this.#reviewed === this.#revision;
  }

  /** @param {Path} path */
  get(path) {
    return path.reduce(
      (/** @type {any} */ at, key) => (typeof key === "number" ? listOf(at) : at)?.[key],
      this.#values,
    );
  }

  /** @type {(path: Path, value: Value) => void} */
  set(path, value) {
    path.forEach((key, depth) => {
      const parent = this.get(path.slice(0, depth));
      if (typeof key === "number" && parent != null && !Array.isArray(parent)) this.set(path.slice(0, depth), [parent]);
    });
    const again = typeof path.at(-1) === "string" && String(this.edits.at(-1)?.path) === String(path);
    this.edits = [...(again ? this.edits.slice(0, -1) : this.edits), { path, value }];
    this.#values = changed(this.#values, path, value);
    this.touch();
  }

  /** @type {(path: Path, item: Value) => void} */
  add(path, item) {
    const { length } = listOf(this.get(path));
    this.set(length > 0 ? [...path, length] : path, length > 0 ? item : [item]);
  }

  /**
   * Starts from the running site, or from a template. Edits of keys that neither template has are kept.
   * @param {{code?: string, prepare?: (draft: Draft) => void}} template
   */
  async begin({ code, prepare }) {
    const template = `api/kinds/${this.kind}/template${code ? `?code=${encodeURIComponent(code)}` : ""}`;
    const start = await request(this.id ? `api/sites/${this.id}/file` : template, {
      signal: AbortSignal.timeout(SLOW),
    });
    const isOwn = (/** @type {{path: Path}} */ { path }) => !(path[0] in { ...this.start?.values, ...start.values });
    this.review = this.fault = null;
    this.#take(start, this.id ? [] : this.edits.filter(isOwn));
    if (this.id) return;
    if (!this.get(["clock"])) this.set(["clock"], "events");
    prepare?.(this);
  }

  forget() {
    remembered("sessionStorage", this.#place, "");
  }

  /** What every request carries. */
  get parts() {
    const text = JSON.stringify(this.#values);
    return {
      site: this.start?.text ?? "",
      edits: this.edits,
      basedOn: this.start?.version,
      files: new Map([...this.files].filter(([name]) => text.includes(JSON.stringify(name)))),
    };
  }

  /** @param {Dropped} dropped */
  isTried(dropped) {
    return dropped.reading === this.#readingOf(dropped);
  }

  /** Has it reviewed again, and then tries each file that would be read otherwise. */
  touch() {
    const revision = ++this.#revision;
    remembered("sessionStorage", this.#place, JSON.stringify({ start: this.start, edits: this.edits }));
    setTimeout(() => revision === this.#revision && this.#review(), PAUSE_MS);
    this.redraw();
  }

  /** @type {(start: SiteFile, edits: Draft["edits"]) => void} */
  #take(start, edits) {
    this.start = start;
    this.edits = edits;
    this.#values = edits.reduce((values, { path, value }) => changed(values, path, value), start.values);
    this.framing++;
    this.touch();
  }

  async #review() {
    if (this.#isReviewing) return;
    this.#isReviewing = true;
    while (this.start && !this.isReviewed) {
      const revision = this.#revision;
      const reply = await upload("review", this.parts).then(JSON.parse, (refused) => refused);
      if (revision !== this.#revision) continue;
      this.fault = reply instanceof Refused ? reply : null;
      if (!this.fault) this.review = reply;
      this.#reviewed = revision;
    }
    this.#isReviewing = false;
    this.redraw();
    this.#tryFiles();
  }

  async #tryFiles() {
    if (this.#isTrying) return;
    this.#isTrying = true;
    for (let next; this.isReviewed && !this.fault && (next = this.traffic.find((each) => !this.isTried(each)));) {
      const reading = this.#readingOf(next);
      const outcome = await upload("inspection", { ...this.parts, traffic: [next.file] }).then(
        (reply) => ({ trial: JSON.parse(reply), error: undefined }),
        (refused) => ({ error: refused.message }),
      );
      Object.assign(next, outcome, { reading });
      this.redraw();
    }
    this.#isTrying = false;
  }

  /** @param {Dropped} dropped */
  #readingOf(dropped) {
    const others = this.traffic.filter((each) => each !== dropped).map((each) => each.file.name);
    const plans = listOf(this.get(["files"])).filter((plan) => !others.includes(plan.match));
    return JSON.stringify([this.review?.reading, plans]);
  }
}
