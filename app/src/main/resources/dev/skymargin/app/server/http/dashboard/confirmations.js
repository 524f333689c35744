import { SignedDialog } from "./action-dialog.js";
import { h, tags, useState } from "./dom.js";
import { counted, dateTime, sentence, signed } from "./format.js";
import { grid, note, panel } from "./parts.js";

const { button, code, p, strong } = tags;

/** @import {Confirmation, ConfirmedFall, Link, PanelProps, Send, Site} from "./types.js" */

/**
 * The server refuses a doubt that no longer stands.
 * @param {{doubt: {key: string, reason: string}, site: Site, link: Link, close: () => void}} props
 */
export function ConfirmOddity({ doubt, site, link, close }) {
  return h(SignedDialog, {
    title: "Confirm that it is true",
    verb: "Confirm",
    about: [
      p(
        `You vouch that this unusual value at ${site.name ?? site.site}, `,
        code(doubt.key),
        ", is correct and no mistake:",
      ),
      note(sentence(doubt.reason)),
      p(strong("Do not confirm it unless you have checked it against another source.")),
      note(
        "Skymargin then stops allowing for a mistake here, so the status may become OK. Your confirmation holds until an operator takes it back. ",
        "This goes into the site's journal for good.",
      ),
    ],
    /** @type {Send} */
    send: (answer, post) => post(`api/sites/${site.site}/oddities/confirm`, { ...answer, key: doubt.key }),
    link,
    close,
  });
}

/** @param {{given: Confirmation, site: Site, link: Link, close: () => void}} props */
function TakeBack({ given, site, link, close }) {
  return h(SignedDialog, {
    title: "Take back a confirmation",
    verb: "Take it back",
    about: [
      p(`${given.author} confirmed `, code(given.key), ` at ${site.name ?? site.site}: ${given.reason}`),
      note(
        "The value is then in doubt again, so the status may become UNKNOWN. This goes into the site's journal for good.",
      ),
    ],
    /** @type {Send} */
    send: (answer, post) => post(`api/sites/${site.site}/oddities/withdraw`, { ...answer, key: given.key }),
    link,
    close,
  });
}

/**
 * Whose word the figures rest on. A page of the past has `site.at`, and takes nothing back.
 * @param {PanelProps & {noun: string}} props
 */
export function Confirmations({ link, site, current, noun }) {
  const [given, takeBack] = useState(null);
  const all = current.data?.confirmations ?? [];
  const falls = current.data?.confirmedFalls ?? [];
  if (all.length + falls.length === 0) return null;
  const mayAnswer = link.session.mayAnswer && !site.at;
  /** @param {Confirmation} each */
  const row = (each) => [
    code(each.key),
    each.author == null ? "The site file" : signed(each.author, each.verified),
    each.reason,
    mayAnswer &&
      each.author != null &&
      button({ disabled: !link.answers, onClick: () => takeBack(each) }, "Take back…"),
  ];
  /** @param {ConfirmedFall} fall */
  const fallRow = ({ subject, from, to, seen, author, verified, reason, at }) => [
    `A real fall${subject == null ? "" : ` on ${subject}`}: ${counted(seen, noun)} from ${dateTime(from)} to ${dateTime(to)}`,
    [signed(author, verified), note(dateTime(at))],
    reason,
    null,
  ];
  return [
    panel({ title: "Confirmed as true", name: "confirmations", source: current }, () =>
      grid(["What", "By", "Why", ">"], [...falls.map(fallRow), ...all.map(row)]),
    ),
    given && mayAnswer && h(TakeBack, { given, site, link, close: () => takeBack(null) }),
  ];
}
