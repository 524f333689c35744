// @ts-nocheck
import { siteName } from "./alerts.js";
import { notes } from "./bounds.js";
import { tags } from "./dom.js";
import { ago, capitalized, counted, NONE, percent, sentence, when, whole } from "./format.js";
import { badge, grid, note, panel, siteLink } from "./parts.js";
import { useResource } from "./resource.js";

const { a, code, dd, div, dl, dt, h1, p, span } = tags;

const NOTABLE_SHARE = 0.1;
const MOST_REASONS = 100;
const REJECTS_EVERY_MS = 5000;

/** The title of the coverage, or of a figure named unknown-SOMETHING-share. */
const assumedTitle = (name) =>
  name === "coverage" ? "Window covered" : capitalized(name.replace(/^unknown-(.*)-share$/, "$1 assumed"));

const assumedShare = (site) =>
  Math.max(0, ...site.assumed.filter((term) => term.name !== "coverage").map((term) => term.value ?? 0));

/** Green only if the monitor has nothing against it. The reason of a silent site gives its threshold. */
function feed(site) {
  if (site.stale) return [badge("UNKNOWN", "Silent"), site.reason && note(sentence(site.reason))];
  if (site.lastTrafficAt == null) return badge("UNKNOWN", "Not heard");
  if (site.missingTrafficNow) return badge("UNKNOWN", "Traffic is missing now");
  const heard = site.clock === "live" ? "Heard" : "Recorded";
  if (site.doubts?.length > 0) return badge("UNKNOWN", `${heard}, with ${counted(site.doubts.length, "doubt")}`);
  return site.clock === "live" ? badge("OK", heard) : span({ class: "tag" }, heard);
}

function shareCell(term) {
  return term.name !== "coverage" && term.value >= NOTABLE_SHARE
    ? badge("WARNING", percent(term.value))
    : percent(term.value);
}

function source(reject) {
  if (reject.file != null) return reject.line == null ? reject.file : `${reject.file}, line ${reject.line}`;
  return reject.topic == null ? NONE : `${reject.topic}-${reject.partition}, offset ${reject.offset}`;
}

/** Rejects come on a topic of their own, and may come later than the site's change, or be of no site. */
const useRejects = (link, query, rejected) =>
  useResource(link, `api/rejects/causes${query}`, `${rejected} ${Math.floor(link.nowMs / REJECTS_EVERY_MS)}`, 1000);

function rejectTable(link, { complete, causes }, withSite) {
  const rest = causes.slice(MOST_REASONS);
  return [
    !complete && p({ class: "warning" }, "The rejects are still being counted."),
    causes.length > 0 && [
      grid(
        [">Count", ...(withSite ? ["Site"] : []), "Reason, and the latest"],
        causes
          .slice(0, MOST_REASONS)
          .map(({ latest, count, pooled }) => [
            whole(count),
            ...(withSite ? [latest.site == null ? "Not known" : siteName(link, latest.site)] : []),
            [
              p(pooled && "Several reasons, such as: ", latest.reason),
              note(
                tags.time(when(latest.rejectedAt, link.nowMs)),
                ", ",
                source(latest),
                latest.row && [": ", code(latest.row)],
              ),
            ],
          ]),
        "rejects",
      ),
      note(
        rest.length > 0 &&
          `${whole(rest.reduce((sum, cause) => sum + cause.count, 0))} more have ${counted(rest.length, "other reason")}. `,
        "The counts include rows that were mended later. All are on the topic ",
        code("skymargin.rejects"),
        ".",
      ),
    ],
  ];
}

export function SiteQuality({ link, site }) {
  const rejects = useRejects(link, `?site=${site.site}`, site.rejected);
  return panel({ title: "Data quality", name: "quality", source: rejects }, (counts) => [
    dl(
      dt("Feed"),
      dd(feed(site)),
      dt("Latest traffic"),
      dd(ago(site.lastTrafficAt, link.nowMs)),
      site.assumed.map((term) => [dt(`${assumedTitle(term.name)}, ${term.window}`), dd(shareCell(term))]),
      dt("Rejected"),
      dd(whole(site.rejected)),
      dt("Too old for every window"),
      dd(whole(site.tooOld)),
    ),
    notes(site),
    rejectTable(link, counts, false),
  ]);
}

function feeds(link) {
  const sites = [...link.sites.values()].sort(
    (one, other) =>
      other.stale - one.stale ||
      other.missingTrafficNow - one.missingTrafficNow ||
      (other.lastTrafficAt == null) - (one.lastTrafficAt == null) ||
      (other.doubts?.length > 0) - (one.doubts?.length > 0) ||
      other.rejected - one.rejected ||
      assumedShare(other) - assumedShare(one) ||
      one.site.localeCompare(other.site),
  );
  const assumed = [...new Set(sites.flatMap((site) => site.assumed.map((term) => term.name)))].sort();
  return grid(
    ["Site", "Feed", "Latest traffic", ...assumed.map((name) => `>${assumedTitle(name)}`), ">Rejected", ">Too old"],
    sites.map((site) => ({
      key: site.site,
      cells: [
        [a({ href: siteLink(site.site) }, site.name ?? site.site), notes(site)],
        feed(site),
        ago(site.lastTrafficAt, link.nowMs),
        ...assumed.map((name) => {
          const term = site.assumed.find((each) => each.name === name);
          return term ? shareCell(term) : "";
        }),
        whole(site.rejected),
        whole(site.tooOld),
      ],
    })),
  );
}

function feedState(each) {
  if (each.problem) return [badge("WARNING", "Down"), note(sentence(each.problem))];
  if (each.silent) return badge("UNKNOWN", "Silent");
  if (each.undecodable + each.dropped > 0) return span({ class: "tag" }, "Heard, with losses");
  return each.lastRecordAt ? badge("OK", "Heard") : span({ class: "tag" }, "Waiting");
}

function connectors({ status, nowMs }) {
  return grid(
    ["Feed", "State", "Last record", ">Records", ">Undecodable", ">Dropped", "Last lost message"],
    status.feeds.map((each) => [
      [each.name, " ", span({ class: "tag" }, each.type), !each.here && !each.problem && note("On another copy.")],
      feedState(each),
      ago(each.lastRecordAt, nowMs),
      whole(each.records),
      whole(each.undecodable),
      whole(each.dropped),
      each.lastUndecodable ?? NONE,
    ]),
  );
}

function monitor({ status, nowMs }) {
  return [
    dl(
      dt("Records that wait"),
      dd(status.lagRecords == null ? "Not known" : `About ${whole(status.lagRecords)}`),
      dt("Records that no site claimed, at this copy"),
      dd(whole(status.passedOver)),
    ),
    status.receivers.length === 0
      ? note("This copy pages nobody: it has no ", code("--webhook"), " and no ", code("--alertmanager"), ".")
      : grid(
          ["Receiver", "State", ">Delivered", ">Waiting", ">Refused", "Last set aside"],
          status.receivers.map((each) => [
            each.receiver,
            each.failingSince
              ? [badge("WARNING", "Failing"), note(`Since ${when(each.failingSince, nowMs)}: ${each.problem}.`)]
              : each.stillSetAside > 0
                ? badge("WARNING", `${whole(each.stillSetAside)} set aside`)
                : badge("OK", "No failure"),
            whole(each.delivered),
            whole(each.waiting),
            whole(each.setAside),
            each.lastSetAside ?? NONE,
          ]),
        ),
  ];
}

export function QualityView({ link }) {
  const rejected = [...link.sites.values()].reduce((sum, site) => sum + site.rejected, 0);
  const rejects = useRejects(link, "", rejected);
  return div(
    { class: "quality-view" },
    h1({ class: "spoken" }, "Data quality"),
    panel({ title: "Rejected records", source: rejects }, (counts) =>
      counts.complete && counts.causes.length === 0 ? note("None.") : rejectTable(link, counts, true),
    ),
    panel({ title: "Monitor and delivery" }, () => monitor(link)),
    link.status.feeds.length > 0 && panel({ title: "Feeds", name: "feeds" }, () => connectors(link)),
    panel({ title: "Sites and assumptions", name: "feeds" }, () => feeds(link)),
  );
}
