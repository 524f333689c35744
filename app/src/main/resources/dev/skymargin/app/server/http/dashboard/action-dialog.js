// @ts-nocheck
import { actionText, alertKey, alertTitle, siteName } from "./alerts.js";
import { h, remembered, tags, useLayoutEffect, useRef, useState } from "./dom.js";
import { counted, sentence } from "./format.js";
import { badge, note } from "./parts.js";
import { request } from "./resource.js";

const { button, dialog, div, form, h2, input, label, li, option, p, progress, select, strong, ul } = tags;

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
 * function that posts a body to a URL. If its result has `toShow`, the dialog stays open with that in place of the form.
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
      const news = await send(answer, async (url, body) => {
        const reply = await request(url, {
          method: "POST",
          headers: { "Content-Type": "application/json", ...(token && { Authorization: `Bearer ${token}` }) },
          body: JSON.stringify(body),
        });
        remembered("sessionStorage", "token", token);
        return reply;
      });
      if (news?.toShow) setState({ news: news.toShow });
      else box.current?.close();
    } catch (error) {
      setState({ error: `${error.outcome ?? "Not confirmed"}: ${error.message}` });
    }
  }

  return dialog(
    { ref: box, onClose: close, "aria-labelledby": "action-title" },
    state.news
      ? form(
          { method: "dialog" },
          h2({ id: "action-title" }, title),
          state.news,
          div({ class: "buttons" }, button({ class: "primary", ref: (made) => made?.focus() }, "Close")),
        )
      : form(
          { onSubmit: submit },
          h2({ id: "action-title" }, title),
          about,
          account
            ? p(`As ${account.name}`)
            : label(
                "Your name",
                input({
                  name: "operator",
                  required: true,
                  maxLength: 100,
                  defaultValue: operator,
                  autofocus: !operator,
                }),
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

const isBreach = ({ latest, unacknowledged }) => [latest.status, unacknowledged?.status].includes("BREACH");

/** Answers the alerts as they were when it opened, so that nobody acknowledges one that they have not seen. */
export function ActionDialog({ action: { kind, items }, link, open, close }) {
  const [done, setDone] = useState(null);
  const left = useRef([...items]);
  const theirs = useRef([]);
  // Cancel stops the rest.
  useLayoutEffect(() => () => (left.current = []), []);
  const name = ({ latest }) => `${alertTitle(latest)}, at ${siteName(link, latest.site)}`;
  const list = (lines) =>
    ul(
      { tabIndex: 0 },
      lines.map((line) => li(line)),
    );
  const answered = (item, first) => `${name(item)}. ${actionText(first, link.nowMs)}`;

  async function answerOne(item, answer, post) {
    try {
      const reply = await post(`api/alerts/${encodeURIComponent(item.latest.id)}/${kind}`, answer);
      if (kind === "acknowledge" && reply.acknowledgedBefore)
        theirs.current.push(answered(item, reply.acknowledgedBefore));
    } catch (error) {
      // Another operator has closed it, which must not hold up the rest.
      if (error.status !== 409) throw error;
      theirs.current.push(`${name(item)}. ${sentence(error.message)}`);
    }
  }

  async function send(answer, post) {
    try {
      for (; left.current.length > 0; left.current.shift()) {
        setDone(items.length - left.current.length);
        await answerOne(left.current[0], answer, post);
      }
    } catch (error) {
      const recorded = items.length - left.current.length;
      throw Object.assign(error, recorded > 0 && { outcome: `Only ${recorded} of ${items.length} are recorded` });
    }
    return {
      toShow: theirs.current.length > 0 && [
        p({ role: "alert" }, strong("Someone answered before you.")),
        list(theirs.current),
      ],
    };
  }

  const now = new Map(open.data?.map((item) => [alertKey(item.latest), item.acknowledgement]));
  const meanwhile =
    kind === "acknowledge" && done == null ? items.filter((item) => now.get(alertKey(item.latest))) : [];
  const breaches = items.filter(isBreach);
  return h(SignedDialog, {
    title: VERBS[kind],
    verb: VERBS[kind],
    about: [
      items.length === 1
        ? p(name(items[0]))
        : p(
            counted(items.length, "alert"),
            ", of which ",
            strong(["none is a breach", "1 is a breach"][breaches.length] ?? `${breaches.length} are breaches`),
            ".",
          ),
      items.length > 1 && breaches.length > 0 && list(breaches.map((item) => [badge("BREACH"), " ", name(item)])),
      meanwhile.length > 0 && [
        p({ class: "warning", role: "alert" }, "Someone has answered since you opened this."),
        list(meanwhile.map((item) => answered(item, now.get(alertKey(item.latest))))),
      ],
      note(EFFECTS[kind], " This goes into the site's journal for good."),
      done != null &&
        items.length > 1 &&
        label(`${done} of ${items.length} are recorded`, progress({ max: items.length, value: done })),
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
