/** Where a label may stand beside its mark, the best first. The style sheet draws each. */
const SIDES = ["right", "left", "above", "below"];

/** Whose label stays, where there is no room for all. */
const FIRST = [".BREACH", ".UNKNOWN", ".WARNING", ".OK", ":not(.aircraft)", ""];

/**
 * @param {DOMRect} one
 * @param {DOMRect} other
 */
const overlap = (one, other) =>
  one.left < other.right && other.left < one.right && one.top < other.bottom && other.top < one.bottom;

/**
 * Puts each label of a map where it covers no other, no mark and no control. One with no such place is hidden until
 * its mark is pointed at, or a zoom makes room.
 * @param {HTMLElement} map
 */
export function placeLabels(map) {
  const frame = map.getBoundingClientRect();
  const taken = [...map.querySelectorAll(".place:not(.aircraft) .glyph, .leaflet-control")].map((each) =>
    each.getBoundingClientRect(),
  );
  for (const place of new Set(FIRST.flatMap((which) => [...map.querySelectorAll(`.place${which}`)]))) {
    const side = SIDES.find((each) => {
      place.setAttribute("data-side", each);
      const box = (place.querySelector(".label") ?? place).getBoundingClientRect();
      const inside =
        box.left >= frame.left && box.right <= frame.right && box.top >= frame.top && box.bottom <= frame.bottom;
      return inside && !taken.some((other) => overlap(box, other)) && taken.push(box);
    });
    place.setAttribute("data-side", side ?? "none");
  }
}
