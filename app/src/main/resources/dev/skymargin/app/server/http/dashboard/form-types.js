// The types of the form that sets a site up. No page loads this file.

/** @import {Draft} from "./draft.js" */
/** @import {Figure} from "./types.js" */

/**
 * A kind's own part of the form, which its `panels.js` exports as `form`.
 * @typedef {object} Form
 * @property {string} [title] Such as "A region". Without one, a site of the kind can be edited and not made.
 * @property {string} [about] What its figures tell.
 * @property {(draft: Draft) => void} [prepare] With it, a new site starts at once from the kind's template, of which
 *   this takes out what is made up. Without it, `Where` must call `draft.begin({code})`.
 * @property {(props: FormProps) => unknown} Where The first step, which says where the site is.
 * @property {(props: FormProps) => unknown} Watch The second, which says what is judged.
 * @property {(draft: Draft) => Drawing} drawing
 * @property {(draft: Draft) => [key: string, byDefault: string][]} limits Those to offer beside the site's own.
 * @property {{path: Path, label: string, choices: Choices}[]} [planKeys] What a file's plan may say of all its rows.
 */

/** @typedef {{draft: Draft, look: (at: Look) => void}} FormProps `look` moves the map. */

/** @typedef {{place: LatLon, leastZoom: number}} Look */

/**
 * @typedef {object} Drawing What the map shows of a draft.
 * @property {{path: LatLon[], look: "solid" | "dashed" | "area"}[]} shapes
 * @property {{place: LatLon, name: string, move?: (place: LatLon) => void}[]} marks
 * @property {{name: string, noun: string, add: (place: LatLon) => void}[]} tools What a click can add.
 */

/** @typedef {{text: string, key: ?string}} Remark One with a key is a doubt, which can be confirmed. */

/** @typedef {[number, number]} LatLon */

/** @typedef {(string | number)[]} Path Keys, and places in lists. */

/** @typedef {string | null | object} Value In a site file, every single value is a text. */

/** @typedef {[value: string, label: string][]} Choices */

/** @typedef {{version: ?string, text: string, values: Record<string, any>, notes: string[]}} SiteFile */

/** @typedef {{code: string, iata: ?string, name: string, town: string, country: string, lat: number, lon: number, rank: number}} Airfield */

/** @typedef {{status: string, figures: (Figure & {status: string, unit: ?string})[]}} Verdict */

/**
 * @typedef {object} Review
 * @property {string} site
 * @property {string} version
 * @property {string} text
 * @property {string} reading
 * @property {Remark[]} remarks
 * @property {{key: string, before: string, after: string}[]} changes
 * @property {?{before: Verdict, after: ?Verdict, unknown: ?string}} effect
 */

/**
 * @typedef {object} Trial
 * @property {?{columns: {title: string, ours: string[]}[], rows: string[][], missing: string[]}} table
 * @property {Record<string, string[]>} choices
 * @property {?Count} count
 * @property {string[]} rejects
 * @property {Remark[]} warnings
 * @property {?string} refusal
 * @property {?Record<string, any>} guess
 */

/**
 * @typedef {{kind: string, remarks: string[], rows: number, amounts: Record<string, number>, from: ?string,
 *   to: ?string, leftAside: Record<string, number>}} Count
 */

export {};
