import { tags } from "./dom.js";
import { day, duration, number, percent, sentence, signedPercent, when, whole } from "./format.js";
import { bar, note } from "./parts.js";

const { div, h3, li, p, span, strong, ul } = tags;

const MOST_PARTS = 4;
const DAY_MS = 86_400_000;

function headroom({ growth, reason, traffic, trafficUnit }, figure) {
  if (growth == null) return note(sentence(`No margin can be given: ${reason}`));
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
    figure.bound > figure.value && p("This counts what may be missing as if it had flown."),
    traffic != null &&
      note(
        `The limit allows ${whole(Math.floor(traffic * (1 + growth)))} ${trafficUnit} at this mix, against ${whole(traffic)} now.`,
      ),
  ];
}

function outlook(figure, forecast, nowMs) {
  if (figure.value > figure.limit) return p("It is over the limit now.");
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
  return [headroom(room, figure), room.trusted && nowMs != null && outlook(figure, room.forecast, nowMs)];
}

/** For a corridor: whether more clean flights would show that it meets its target, or only less traffic would. */
export function diagnosis(figure, assessment) {
  if (figure?.name !== "lateral-risk" || figure.value == null || !assessment) return null;
  const term = (name) => assessment.figures.find((each) => each.name === name && each.window === figure.window);
  const needed = term("flights-needed");
  const upper = term("lateral-risk-upper")?.value;
  const say = (title, detail) => p({ class: "diagnosis" }, strong(title), detail);
  if (figure.value <= figure.limit)
    return (
      upper > figure.limit &&
      say("Not yet sure", `So few pairs allow a risk of up to ${number(upper)}, which is over the limit.`)
    );
  if (needed?.value == null)
    return needed && say(needed.reason.includes("pins") ? "Pinned" : "Too much traffic", sentence(needed.reason));
  const deviations = term("gross-deviations").value;
  return say(
    deviations > 0 ? "Too many deviations for this record" : "Too little evidence",
    `${whole(needed.value)} more flights with no gross deviation would bring it to the limit, at this traffic.`,
  );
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
