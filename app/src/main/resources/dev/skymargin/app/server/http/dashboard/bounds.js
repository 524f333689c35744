// @ts-nocheck
import { tags } from "./dom.js";
import { counted, number, percentOfLimit, shareOfLimit } from "./format.js";
import { gauge, glyph } from "./parts.js";

const { p, span } = tags;

/**
 * What a figure may be, where that is more than its value: Infinity with no bound, and null if it is not in doubt.
 * `site` is its assessment or summary. One with no list of doubts is of a model version that had no bounds.
 */
export function mayBe(figure, site) {
  if (site?.doubts == null || figure?.limit == null || figure.value == null) return null;
  if (figure.bound == null) return Infinity;
  return figure.bound > figure.value ? figure.bound : null;
}

const boundOf = (figure) => ({ value: figure.bound, limit: figure.limit });

/** Among unknown figures the bound decides which is the worst. */
export function decidingShare(figure) {
  if (figure?.status !== "UNKNOWN" || figure.value == null) return shareOfLimit(figure) ?? 0;
  return figure.bound == null ? Number.MAX_SAFE_INTEGER : (shareOfLimit(boundOf(figure)) ?? 0);
}

/** A gauge that goes on from the value to the bound, and the same in words. */
export function boundedGauge(figure, site) {
  const most = mayBe(figure, site);
  return [
    gauge(shareOfLimit(figure), most && most / figure.limit),
    most != null &&
      span(
        { class: most > figure.limit ? "bound over" : "bound" },
        most === Infinity ? "No bound" : `May be ${percentOfLimit(boundOf(figure))}`,
        span(
          { class: "extra" },
          most === Infinity
            ? ": the true value may be higher by any amount"
            : `: ${number(most)} with what is in doubt`,
        ),
      ),
  ];
}

/** What a status covers, and what is not judged. */
export const covers = (site) => !!site.covers && p({ class: "covers" }, `Covers: ${site.covers}.`);

/** Before model version 4, harmless notes were not told from the rest. A summary is always of the newest version. */
export const notes = (site) =>
  site.warnings.map((text) =>
    site.modelVersion < 4 ? p({ class: "warning" }, `Warning: ${text}.`) : p({ class: "note" }, `Note: ${text}.`),
  );

/** A live site's figures leave a load out until it ends. */
export const loadNotice = (site) =>
  site.waitingRecords != null &&
  p(
    { class: "doubt-notice now loading" },
    glyph("UNKNOWN"),
    `Loading: ${counted(site.waitingRecords, "record")} not yet judged`,
  );

/** A site's doubts in a few words. Only traffic that is missing right now asks for attention. */
export function doubtNotice(site) {
  if (site.missingTrafficNow) return p({ class: "doubt-notice now" }, glyph("UNKNOWN"), "Traffic is missing now");
  return (
    site.doubts?.length > 0 &&
    p(
      { class: "doubt-notice" },
      counted(site.doubts.length, "doubt"),
      site.status === "OK" && span({ class: "extra" }, ", too small to change the status"),
    )
  );
}
