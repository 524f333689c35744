// @ts-nocheck
export const NONE = "–";

const SEVERITY = ["OK", "WARNING", "UNKNOWN", "BREACH"];

export const severity = (status) => SEVERITY.indexOf(status);
export const capitalized = (text) => text[0].toUpperCase() + text.slice(1);
export const kindName = (kind) => capitalized(kind.replaceAll("-", " "));
export const whole = (count) => Math.round(count).toLocaleString("en");
export const counted = (count, noun) => `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;
export const sentence = (text) => capitalized(text).replace(/\.?$/, ".");

/** No account stands behind a claimed name. */
export const signed = (name, verified) => (verified ? name : `${name} [claimed name]`);

/** A figure as a site's limits spell it. */
export const figureKey = ({ name, subject }) => (subject == null ? name : `${name}/${subject}`);

export function figureTitle({ name, subject }) {
  const words = name.replaceAll("-", " ").replace("mid air", "mid-air").replace("half width", "half-width");
  return capitalized(words) + (subject == null ? "" : ` · ${subject}`);
}

export function number(value, digits = 3) {
  if (value == null) return NONE;
  if (Math.abs(value) >= 1000) return whole(value);
  const rounded = Number(value.toPrecision(digits));
  return value !== 0 && Math.abs(value) < 0.01 ? rounded.toExponential() : String(rounded);
}

export function percent(share) {
  if (share == null) return NONE;
  if (share > 0 && share < 0.005) return "<1%";
  return share < 1 && share >= 0.995 ? ">99%" : `${whole(100 * share)}%`;
}

export const signedPercent = (change) =>
  `${change < 0 ? "−" : "+"}${Math.abs(change) < 0.1 ? (100 * Math.abs(change)).toFixed(1) : whole(100 * Math.abs(change))}%`;

export const shareOfLimit = (figure) => (figure?.value == null || !figure.limit ? null : figure.value / figure.limit);

/** Rounded away from 100%, so that a breach never reads as exactly at its limit, nor the reverse. */
export function percentOfLimit(figure) {
  const share = shareOfLimit(figure);
  if (share == null) return NONE;
  return percent(share > 1 ? Math.max(1.01, share) : share < 1 ? Math.min(0.99, share) : 1);
}

/** A value with its unit, as "2e-6 / year". */
export function quantity(value, unit) {
  return value == null || !unit ? number(value) : `${number(value)} ${unit.replace(/^1\//, "/ ")}`;
}

export function duration(ms) {
  const seconds = Math.max(0, ms / 1000);
  if (seconds < 90) return `${Math.round(seconds)} s`;
  if (seconds < 90 * 60) return `${Math.round(seconds / 60)} min`;
  if (seconds < 48 * 3600) return `${Math.round(seconds / 3600)} h`;
  return seconds < 730 * 86400 ? `${Math.round(seconds / 86400)} days` : `${(seconds / 86400 / 365).toFixed(1)} years`;
}

export const ago = (time, nowMs) => (time == null ? "never" : `${duration(nowMs - Date.parse(time))} ago`);
export const clock = (time) => `${new Date(time).toISOString().slice(11, 19)}Z`;
export const day = (time) => new Date(time).toISOString().slice(0, 10);
export const dateTime = (time) => (time == null ? NONE : `${day(time)} ${clock(time)}`);

/** Without the date if that is today's. */
export const when = (time, nowMs) => (time != null && day(time) === day(nowMs) ? clock(time) : dateTime(time));
