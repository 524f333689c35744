// @ts-nocheck
import { alertTitle, siteName } from "./alerts.js";
import { h, remembered, tags, useLayoutEffect, useRef, useState } from "./dom.js";
import { counted, sentence } from "./format.js";
import { note } from "./parts.js";
import { request } from "./resource.js";

const { button, dialog, div, form, h2, input, label, option, p, select } = tags;

const VERBS = { acknowledge: "Acknowledge", shelve: "Shelve", unshelve: "Unshelve" };
const EFFECTS = {
  acknowledge: "The alert stays listed until it clears. If it comes back or gets worse, it must be acknowledged again.",
  shelve:
    "While it is shelved, the dashboard does not ask anyone to acknowledge this alert. Shelving ends early if the alert clears or gets worse. The site's status does not change, and pagers are still notified.",
  unshelve: "The dashboard asks again for this alert to be acknowledged.",
};
const SHELVINGS = [
  ["30m", "30 minutes"],
  ["2h", "2 hours"],
  ["8h", "8 hours"],
  ["24h", "24 hours"],
  ["7d", "7 days"],
];

/**
 * A form whose answer is journaled under the operator's name, with a reason. `send` gets the form's fields, and a
 * function that posts a body to a URL.
 */
export function SignedDialog({ title, verb, about, fields, send, link, close }) {
  const box = useRef();
  const account = link.session.sharedToken ? null : link.session.account;
  const [operator] = useState(() => account?.name ?? remembered("localStorage", "operator"));
  const [state, setState] = useState({});
  useLayoutEffect(() => box.current.showModal(), []);

  async function submit(event) {
    event.preventDefault();
    const { token, ...answer } = Object.fromEntries(new FormData(event.target));
    remembered("localStorage", "operator", answer.operator);
    setState({ busy: true });
    try {
      await send(answer, async (url, body) => {
        await request(url, {
          method: "POST",
          headers: { "Content-Type": "application/json", ...(token && { Authorization: `Bearer ${token}` }) },
          body: JSON.stringify(body),
        });
        remembered("sessionStorage", "token", token);
      });
      box.current?.close();
    } catch (error) {
      setState({ error: `${error.outcome ?? "Not confirmed"}: ${error.message}` });
    }
  }

  return dialog(
    { ref: box, onClose: close, "aria-labelledby": "action-title" },
    form(
      { onSubmit: submit },
      h2({ id: "action-title" }, title),
      about,
      account
        ? p(`As ${account.name}`)
        : label(
            "Your name",
            input({ name: "operator", required: true, maxLength: 100, defaultValue: operator, autofocus: !operator }),
          ),
      label(
        "Reason",
        input({ name: "reason", required: true, maxLength: 1000, autocomplete: "off", autofocus: !!operator }),
      ),
      fields,
      link.status.tokenRequired &&
        label(
          "Token",
          input({
            name: "token",
            type: "password",
            required: true,
            autocomplete: "off",
            defaultValue: remembered("sessionStorage", "token"),
          }),
        ),
      state.error && p({ class: "failure", role: "alert" }, sentence(state.error)),
      div(
        { class: "buttons" },
        button({ type: "button", onClick: () => box.current.close() }, "Cancel"),
        button({ type: "submit", class: "primary", disabled: state.busy }, verb),
      ),
    ),
  );
}

/** Answers the alerts as they were when it opened, so that nobody acknowledges one that they have not seen. */
export function ActionDialog({ action: { kind, items }, link, close }) {
  const left = useRef([...items]);
  async function send(answer, post) {
    try {
      for (; left.current.length > 0; left.current.shift())
        await post(`api/alerts/${encodeURIComponent(left.current[0].latest.id)}/${kind}`, answer);
    } catch (error) {
      const done = items.length - left.current.length;
      throw Object.assign(error, done > 0 && { outcome: `Only ${done} of ${items.length} are recorded` });
    }
  }

  const first = items[0].latest;
  return h(SignedDialog, {
    title: VERBS[kind],
    verb: VERBS[kind],
    about: [
      p(items.length > 1 ? counted(items.length, "alert") : `${alertTitle(first)}, at ${siteName(link, first.site)}`),
      note(EFFECTS[kind], " This goes into the site's journal for good."),
    ],
    fields:
      kind === "shelve" &&
      label(
        "For",
        select(
          { name: "for" },
          SHELVINGS.map(([value, text]) => option({ value }, text)),
        ),
      ),
    send,
    link,
    close,
  });
}
