// The types that checked modules share. No page loads this file.

/**
 * What a kind's `panels.js` may export. It lies in the kind's own package, and imports the dashboard's modules from
 * `../`. A kind with none of these gets the common panels alone.
 * @typedef {object} Kind
 * @property {Panel} [Picture] Stands beside the history.
 * @property {Panel} [Details] Stands under the doubts, as wide as the page.
 * @property {Panel} [Explore] Stands beside "What if".
 * @property {(figure: ?Figure, assessment: ?Assessment) => unknown} [diagnosis] Opens the panel "Why".
 * @property {string} [trafficNoun] What its traffic is counted in, if not flights.
 * @property {import("./form-types.js").Form} [form] Its part of the form that sets a site up.
 */

/** @typedef {(props: PanelProps) => unknown} Panel */

/**
 * @typedef {object} PanelProps
 * @property {Link} link
 * @property {Site} site
 * @property {{data?: Assessment, error?: string}} current
 * @property {string} [window] That of the chosen figure.
 * @property {?Figure} [figure] The chosen one.
 * @property {string[]} figureNames Those that the site's settings give it.
 * @property {?object[]} [aircraft] The demo's simulated aircraft.
 */

/**
 * How `RiskMap` shows a kind's features.
 * @typedef {object} MapLook
 * @property {Record<string, string>} lines The title of each role that the legend lists.
 * @property {(about: Feature) => string} [size] Ends the tooltip of such a feature.
 * @property {(about: Feature, levels: number[]) => boolean} [isFramed] Whether the first view must hold a feature.
 *   The levels are those of the contours, the highest first.
 */

/** @typedef {{role: string, name: string, level?: number, lengthM?: number, widthM?: number}} Feature */

/** @typedef {{session: {mayAnswer: boolean}, answers: boolean, nowMs: number}} Link The connection to the monitor. */

/** @typedef {{site: string, name: ?string, kind: string, at?: string, then?: string, revision?: unknown}} Site On a page of the past it has `at`, and its query as `then`. */

/** @typedef {{name: string, subject: ?string, window: string, value: ?number, limit: ?number}} Figure */

/** @typedef {{figures: Figure[], confirmations: ?Confirmation[], confirmedFalls: ?ConfirmedFall[]}} Assessment */

/**
 * @typedef {{subject: ?string, from: string, to: string, seen: number, author: string, verified: boolean,
 *   reason: string, at: string}} ConfirmedFall
 */

/**
 * @typedef {object} Confirmation Someone's word that an oddity is true.
 * @property {string} key
 * @property {string} reason
 * @property {?string} author Null where the site file confirms it.
 * @property {?boolean} verified
 */

/** @typedef {(answer: object, post: (path: string, body: object) => Promise<unknown>) => Promise<unknown>} Send */

export {};
