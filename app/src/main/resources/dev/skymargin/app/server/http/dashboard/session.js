// @ts-nocheck
import { remembered, tags, useState } from "./dom.js";
import { duration, sentence } from "./format.js";
import { badge, note } from "./parts.js";
import { request } from "./resource.js";

const { a, button, div, form, h1, input, label, p, section, span } = tags;

const URL = "auth/session";
const USUALLY_EVERY_MS = 60000;
const WHILE_SILENT_EVERY_MS = 4000;

/** A person can sign in again in good time. Somebody must fetch a screen a new token. */
const NOTICE_MS = { person: 30 * 60000, token: 7 * 86400000 };

/** Whose account this browser has. The server keeps that in cookies, which no script can read. */
export class Session {
  accounts = false;
  sharedToken = false;
  provider = false;
  account = null;
  problem = null;

  #askedAt = -Infinity;
  #questions = 0;
  #startToken = null;
  #startTokenIsDue = false;
  #changed;

  constructor(changed) {
    this.#changed = changed;
  }

  get isOut() {
    return this.accounts && !this.account;
  }

  get mayAnswer() {
    return !this.accounts || this.sharedToken || ["operator", "admin"].includes(this.account?.role);
  }

  /** Asks now and then, and more often while no events come, as a lost account may be why. */
  keepUp(silent) {
    const everyMs = silent || this.#startTokenIsDue ? WHILE_SILENT_EVERY_MS : USUALLY_EVERY_MS;
    if (performance.now() - this.#askedAt > everyMs) this.refresh();
  }

  async refresh() {
    this.#askedAt = performance.now();
    const question = ++this.#questions;
    // A server that does not answer is the link's news.
    const state = await request(URL).catch(() => null);
    if (!state || question !== this.#questions) return;
    this.#startTokenIsDue &&= state.accounts;
    if (!state.accounts || !this.#startToken || (state.account && !this.#startTokenIsDue)) return this.#take(state);
    try {
      await this.signIn(this.#startToken);
    } catch (error) {
      // Or a reload would find the last operator signed in. A failure is met again at the next refresh.
      if (state.account) await request(URL, { method: "DELETE" }).catch(() => null);
      this.#take({ ...state, account: null, problem: error.message });
    }
  }

  /** A screen with no keyboard starts at #token=..., which takes the place of whoever was signed in. */
  #takeStartToken() {
    const token = /^#token=(.+)/.exec(location.hash)?.[1];
    if (!token) return false;
    history.replaceState(null, "", "#/");
    this.#startToken = token;
    this.#startTokenIsDue = true;
    return true;
  }

  async start() {
    // A page that is open already does not load again for another fragment.
    addEventListener("hashchange", () => this.#takeStartToken() && this.refresh());
    this.#takeStartToken();
    const place = remembered("sessionStorage", "place");
    if (place) location.replace(place);
    remembered("sessionStorage", "place", "");
    await this.refresh();
  }

  async signIn(token) {
    const body = JSON.stringify({ token });
    const state = await request(URL, { method: "POST", headers: { "Content-Type": "application/json" }, body });
    this.#startTokenIsDue = false;
    this.#questions++;
    this.#take(state);
  }

  async signOut() {
    this.#startToken = null;
    this.#startTokenIsDue = false;
    // Longer than the server waits for the provider.
    const { next, problem } = await request(URL, { method: "DELETE", signal: AbortSignal.timeout(30000) });
    this.#questions++;
    this.#take({ account: null, problem });
    if (next) location.assign(next);
    else if (problem) alert(sentence(problem));
  }

  #take(state) {
    Object.assign(this, state);
    this.#changed();
  }
}

function toProvider(text, kind) {
  const rememberPlace = () => remembered("sessionStorage", "place", location.hash);
  return a({ href: "auth/login", class: kind, onClick: rememberPlace }, text);
}

function signOutButton(session) {
  const signOut = () => session.signOut().catch((error) => alert(`You are not signed out: ${error.message}.`));
  return button({ id: "sign-out", onClick: signOut }, "Sign out");
}

export function whoIsSignedIn(session) {
  const { account } = session;
  return account && div({ class: "account" }, span(account.name), span(account.role), signOutButton(session));
}

export function securityNotices(link) {
  const warning = (text) => p({ class: "notice" }, badge("WARNING", "Security"), sentence(text));
  return !link.trouble && [endNotice(link.session, link.nowMs), link.status.securityWarnings.map(warning)];
}

function endNotice(session, nowMs) {
  const { account } = session;
  const leftMs = account?.ends ? Date.parse(account.ends) - nowMs : Infinity;
  return (
    leftMs < NOTICE_MS[account?.person ? "person" : "token"] &&
    p(
      { class: "notice" },
      badge("WARNING", `Signed out in ${duration(Math.max(0, leftMs))}`),
      account.person ? toProvider("Sign in again now") : "This screen's token is about to expire. It needs a new one.",
    )
  );
}

export function SignIn({ session }) {
  const [error, setError] = useState(null);
  function submit(event) {
    event.preventDefault();
    session.signIn(new FormData(event.target).get("token")).catch((failure) => setError(failure.message));
  }
  return section(
    { class: "sign-in" },
    h1("Sign in"),
    session.provider && toProvider("Sign in with your own account", "to-provider"),
    form(
      { onSubmit: submit },
      label("A screen's token", input({ name: "token", type: "password", required: true, autocomplete: "off" })),
      button({ type: "submit" }, "Use the token"),
    ),
    error && p({ class: "failure", role: "alert" }, sentence(error)),
    note("A screen stays signed in for as long as its token holds."),
    session.problem && signOutButton(session),
  );
}
