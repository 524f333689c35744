import { tags, useEffect, useState } from "./dom.js";
import { sentence } from "./format.js";
import { request, SLOW } from "./resource.js";

const { div, input, label, li, p, span, strong, ul } = tags;

/** @import {Airfield, FormProps} from "./form-types.js" */

const PAUSE_MS = 150;

/**
 * Finds an airfield of the built-in table by its code, its name or its town.
 * @param {{title: string, placeholder: string, choose: (field: Airfield) => unknown}} props
 */
export function AirfieldSearch({ title, placeholder, choose }) {
  const [text, setText] = useState("");
  const [isOpen, setOpen] = useState(false);
  /** @type {[{text?: string, found?: Airfield[], error?: string}, Function]} */
  const [{ text: asked, found = [], error }, setAnswer] = useState({});
  const [active, setActive] = useState(0);
  const [isDue, setDue] = useState(false);
  const isAnswered = asked === text;

  useEffect(() => {
    if (!isOpen || isAnswered) return;
    const stop = new AbortController();
    const signal = AbortSignal.any([stop.signal, AbortSignal.timeout(SLOW)]);
    const timer = setTimeout(async () => {
      const answer = await request(`api/airfields?q=${encodeURIComponent(text)}`, { signal }).then(
        (found) => ({ found }),
        (failure) => ({ error: failure.message }),
      );
      if (stop.signal.aborted) return;
      setAnswer({ text, ...answer });
      setActive(0);
    }, PAUSE_MS);
    return () => {
      clearTimeout(timer);
      stop.abort();
    };
  }, [text, isOpen]);

  // Enter may come before the answer, and must not choose from the last one.
  useEffect(() => {
    if (!isDue || !isAnswered) return;
    setDue(false);
    if (found[active]) pick(found[active]);
  });

  /** @param {Airfield} field */
  async function pick(field) {
    setOpen(false);
    setText(field.name);
    try {
      await choose(field);
    } catch (failure) {
      setAnswer({ text: field.name, error: /** @type {Error} */ (failure).message });
    }
  }

  /** @param {KeyboardEvent} event */
  function onKeyDown(event) {
    const step = { ArrowDown: 1, ArrowUp: found.length - 1 }[event.key];
    if (step != null) {
      event.preventDefault();
      setActive(isOpen && found.length > 0 ? (active + step) % found.length : 0);
      setOpen(true);
    }
    if (event.key === "Escape") setOpen(false);
    if (event.key === "Enter") setDue(isOpen);
  }

  /** @param {{target: HTMLInputElement}} event */
  function onInput({ target }) {
    setText(target.value);
    setOpen(true);
    setDue(false);
  }

  const isListed = isOpen && found.length > 0;
  return div(
    { class: "field search" },
    label(
      title,
      input({
        type: "text",
        role: "combobox",
        value: text,
        placeholder,
        autocomplete: "off",
        spellcheck: false,
        "aria-autocomplete": "list",
        "aria-expanded": isListed,
        "aria-controls": "found",
        "aria-activedescendant": isListed ? `found-${active}` : null,
        onInput,
        onKeyDown,
        onBlur: () => setOpen(false),
      }),
    ),
    ul(
      {
        id: "found",
        role: "listbox",
        "aria-label": "Found",
        hidden: !isListed,
        onMouseDown: (/** @type {Event} */ event) => event.preventDefault(),
      },
      found.map((field, place) =>
        li(
          { id: `found-${place}`, role: "option", "aria-selected": place === active, onClick: () => pick(field) },
          strong(field.code),
          span(field.name),
          span({ class: "note" }, [field.iata, field.town, field.country].filter(Boolean).join(" · ")),
        ),
      ),
    ),
    div(
      { role: "status" },
      isAnswered && error && p({ class: "mistake" }, sentence(error)),
      isAnswered &&
        isOpen &&
        !error &&
        text.trim() &&
        !isListed &&
        p({ class: "note" }, "No airfield has that code, name or town."),
    ),
  );
}

/** @type {(props: {look: FormProps["look"]}) => unknown} Moves the map, which may have no tiles to steer by. */
export const GoTo = ({ look }) =>
  AirfieldSearch({
    title: "Move the map to",
    placeholder: "A town, or an airfield's code",
    choose: ({ lat, lon }) => look({ place: [lat, lon], leastZoom: 7 }),
  });
