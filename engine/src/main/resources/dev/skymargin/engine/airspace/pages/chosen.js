import { useEffect, useState } from "../dom.js";
import { useResource } from "../resource.js";

/** @import {PanelProps} from "../types.js" */

/**
 * @typedef {{time: string, latitude: number, longitude: number, altitudeFt: number}} TrackPoint
 * @typedef {{icao24: string, callsign: ?string, type: ?string, altitudeFt: number, track: TrackPoint[]}} Flight
 * @typedef {{setAside: boolean, reviewer: string, verified: boolean, reason: string, reviewedAt: string}} Review
 * @typedef {object} Encounter The schema of the same name has each field's meaning.
 * @property {string} id
 * @property {string} kind
 * @property {string} standing
 * @property {string} from
 * @property {string} to
 * @property {string} time
 * @property {number} latitude
 * @property {number} longitude
 * @property {string} geometry
 * @property {?number} kept
 * @property {number} horizontalNm
 * @property {number} verticalFt
 * @property {number} minimumNm
 * @property {number} minimumFt
 * @property {Flight} first
 * @property {Flight} second
 * @property {?Review} review
 */

/** An encounter that does not count changes no figure, and so brings no new assessment. */
const REFRESH_MS = 5000;

/** @type {Set<(id: string) => void>} */
const listeners = new Set();

/** @param {string} id */
export const choose = (id) => listeners.forEach((listener) => listener(id));

/**
 * The id of the encounter that was last chosen, on the map or in the list.
 * @returns {?string}
 */
export function useChosen() {
  const [id, setId] = useState(null);
  useEffect(() => {
    listeners.add(setId);
    return () => listeners.delete(setId);
  }, []);
  return id;
}

/**
 * The address of one of the site's own routes, for the window and the time that the page shows.
 * @param {PanelProps} props
 * @param {string} path
 * @param {Record<string, string>} [parameters]
 */
export const address = ({ site, window }, path, parameters) =>
  `api/sites/${site.site}/${path}?${new URLSearchParams({ ...(window && { window }), ...parameters })}${site.at ? `&${site.then}` : ""}`;

/**
 * @param {PanelProps} props
 * @param {?string} url
 */
export const useFresh = ({ link, site }, url) =>
  useResource(link, url, site.at ?? `${site.revision} ${Math.floor(link.nowMs / REFRESH_MS)}`, 1000);

/** @param {Flight} flight */
export const nameOf = (flight) => flight.callsign ?? flight.icao24;
