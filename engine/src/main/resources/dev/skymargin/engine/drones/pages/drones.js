// @ts-nocheck
import { tags } from "../dom.js";
import { number, percentOfLimit, quantity, shareOfLimit, whole } from "../format.js";
import { glyph, grid, note, panel } from "../parts.js";

const { div, span, table, tbody, td, th, thead, tr } = tags;

/** Two models of the ground on which a fall strikes a person. */
function areas(lethal, critical) {
  const criticalOf = (drone) => critical.find((figure) => figure.subject === drone.subject)?.value;
  return grid(
    ["Struck by a fall", ">Lethal area, m²", ">SORA's critical area, m²"],
    lethal.map((drone) => [drone.subject, number(drone.value), number(criticalOf(drone))]),
    "dense",
  );
}

/** Each drone against each category, as shares of that drone's limit, so that a column adds up to its total. */
export function DronePicture({ current }) {
  return panel({ title: "Drone against category", name: "picture", source: current }, ({ figures, missions }) => {
    const named = (name) => figures.filter((figure) => figure.name === name);
    const drones = named("mid-air-rate").filter(({ subject }) => !missions?.some((each) => each.mission === subject));
    const rates = new Map(named("mid-air-rate-by-class").map((figure) => [figure.subject, figure.value]));
    const cell = (drone, category) => {
      const part = { value: rates.get(`${drone.subject}/${category.subject}`), limit: drone.limit };
      return td(
        {
          style: { "--heat": Math.sqrt(Math.min(1, shareOfLimit(part) ?? 0)) },
          title: quantity(part.value, drone.unit),
        },
        part.value == null ? "?" : percentOfLimit(part),
      );
    };
    return [
      div(
        { class: "scrolls", tabIndex: 0 },
        table(
          { class: "heat", style: { "--columns": drones.length } },
          thead(
            tr(
              td(),
              drones.map((drone) => th({ scope: "col" }, drone.subject)),
            ),
          ),
          tbody(
            named("registered").map((category) =>
              tr(
                th(
                  { scope: "row" },
                  category.subject,
                  span({ class: "note" }, category.value == null ? "not known" : `${whole(category.value)} registered`),
                ),
                drones.map((drone) => cell(drone, category)),
              ),
            ),
            tr(
              { class: "total" },
              th({ scope: "row" }, "All"),
              drones.map((drone) =>
                td(
                  { title: number(drone.value) },
                  span({ class: `judged ${drone.status}` }, glyph(drone.status), percentOfLimit(drone)),
                ),
              ),
            ),
          ),
        ),
      ),
      note(
        "Each category's part of a drone's mid-air rate, as a share of that drone's limit. ",
        "These are means over the region, and hold for no one place.",
      ),
      named("critical-area").length > 0 && areas(named("lethal-area"), named("critical-area")),
    ];
  });
}
