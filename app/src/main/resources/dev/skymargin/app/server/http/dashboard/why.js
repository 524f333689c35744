// @ts-nocheck
import { tags } from "./dom.js";
import { day, duration, percent, sentence, signedPercent, when, whole } from "./format.js";
import { bar, note } from "./parts.js";

const { div, h3, li, p, span, strong, ul } = tags;

const MOST_PARTS = 4;
const DAY_MS = 86_400_000;

function headroom({ growth, reason, traffic, trafficUnit }, figure) {
  if (growth == null) return note(sentence(`No margin can be given: ${reason}`));
  if (growth < -0.9) return note("Over 90% of the traffic would have to go to meet the limit, so see the remedies.");
  // Always towards less traffic, so that the rounding is never on the unsafe side.
  const shown =
    growth >= 9
      ? `${whole(Math.floor(growth + 1))}×`
      : signedPercent(
          Math.floor((Math.abs(growth) < 0.1 ? 1000 : 100) * growth) / (Math.abs(growth) < 0.1 ? 1000 : 100),
        );
  return [
    div(
      { class: "headline" },
      strong(shown),
      span(growth < 0 ? "traffic, to meet the limit" : "traffic, before the limit"),
    ),
    figure.bound > figure.value && p("This margin assumes that all the traffic which may be missing really flew."),
    traffic != null &&
      note(
        `The limit allows ${whole(Math.floor(traffic * (1 + growth)))} ${trafficUnit} at this mix, against ${whole(traffic)} now.`,
      ),
  ];
}

function outlook(figure, { forecast, forecastPending }, nowMs) {
  if (figure.value > figure.limit) return p("It is over the limit now.");
  if (forecastPending) return note("The forecast is being computed.");
  if (forecast == null) return p("No clear rise leads to the limit.");
  const aheadMs = Date.parse(forecast.reachesLimitAt) - Date.parse(forecast.to);
  return p(
    `The trend of the last ${duration(Date.parse(forecast.to) - Date.parse(forecast.from))} reaches the limit `,
    strong(aheadMs < 2 * DAY_MS ? `at ${when(forecast.reachesLimitAt, nowMs)}` : `on ${day(forecast.reachesLimitAt)}`),
    `, ${duration(aheadMs)} after the last figure.`,
  );
}

/** A page of the past has no `nowMs`, and no forecast. */
export function margin({ figure, margin: room }, nowMs) {
  if (figure == null) return note("No figure has a limit.");
  return [headroom(room, figure), room.trusted && nowMs != null && outlook(figure, room, nowMs)];
}

export function largestParts({ contributors }) {
  return (
    contributors.length > 0 && [
      h3("Largest parts"),
      ul(
        { class: "parts" },
        contributors
          .slice(0, MOST_PARTS)
          .map((part) => li(span(part.name), bar(part.share), strong(percent(part.share)))),
      ),
    ]
  );
}
