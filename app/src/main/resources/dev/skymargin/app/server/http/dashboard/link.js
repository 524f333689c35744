// @ts-nocheck
import { useEffect, useState } from "./dom.js";
import { sentence } from "./format.js";
import { Session } from "./session.js";

/** The server sends a pulse every second. */
const SILENT_MS = 4000;

/** A rebalance is routine, and one that lasts is not. */
const NOT_READY_MS = 3000;

/** The event stream, and whether what it has brought can still be trusted. */
class Link {
  sites = new Map();
  status = null;
  lastAlert = null;

  /** Rises with every pulse. */
  pulses = 0;

  #changes = 0;
  #source = null;
  #openedAt = performance.now();
  #startedAt = performance.now();
  #heardAt = -Infinity;
  #readyAt = -Infinity;
  #trustedUntilMs = null;
  #leastDelay = Infinity;
  #changed;

  constructor(changed) {
    this.#changed = changed;
    let wasOut = false;
    this.session = new Session(() => {
      if (wasOut !== this.session.isOut) this.#restart();
      wasOut = this.session.isOut;
      changed();
    });
  }

  async start() {
    await this.session.start();
    // A browser gives a server only six connections, so a tab that nobody sees must not hold one.
    document.addEventListener("visibilitychange", () => this.#restart());
    setInterval(() => {
      if (performance.now() - Math.max(this.#heardAt, this.#openedAt) > SILENT_MS) this.#open();
      if (!document.hidden) this.session.keepUp(performance.now() - this.#heardAt > SILENT_MS);
      this.#changed();
    }, 500);
    this.#open();
  }

  /** The server's clock, as this machine's may be wrong. */
  get nowMs() {
    return this.status ? performance.now() - this.#leastDelay : Date.now();
  }

  /** Whether a request can be expected to get an answer. */
  get answers() {
    return performance.now() - this.#heardAt <= SILENT_MS && this.status.inTouch;
  }

  /** Whether the server would take a site from this browser. Its one token is no admin's, as feeds hold it too. */
  get mayEdit() {
    const { accounts, account } = this.session;
    return this.status != null && !this.status.tokenRequired && (!accounts || account?.role === "admin");
  }

  /** Why nothing on the screen is current, or null. */
  get trouble() {
    const now = performance.now();
    const sinceMs = this.#trustedUntilMs;
    if (this.session.isOut) {
      const { problem } = this.session;
      const title = problem || this.status ? "Signed out" : "Not signed in";
      return {
        title,
        detail: `${problem ? sentence(problem) : ""} This screen shows no figures and no alerts.`,
        blank: true,
        sinceMs,
      };
    }
    if (now - this.#heardAt > SILENT_MS) {
      const connecting = this.#heardAt < this.#startedAt && (document.hidden || now - this.#startedAt < SILENT_MS);
      return connecting
        ? { title: document.hidden ? "Paused" : "Connecting", sinceMs, mild: true }
        : { title: "Connection lost", detail: "The server does not answer.", sinceMs };
    }
    if (!this.status.inTouch) return { title: "Kafka lost", detail: "The server is not in touch with Kafka.", sinceMs };
    if (!this.status.ready && now - this.#readyAt > NOT_READY_MS) {
      return { title: "Monitor stopped", detail: `No records are processed: ${this.status.problem}.`, sinceMs };
    }
    return null;
  }

  #restart() {
    this.#heardAt = -Infinity;
    this.#startedAt = performance.now();
    this.#open();
    this.#changed();
  }

  #open() {
    this.#source?.close();
    this.#openedAt = performance.now();
    if (document.hidden || this.session.isOut) return;
    this.#source = new EventSource("api/events");
    // The server ends the stream of an account that no longer holds.
    this.#source.addEventListener("error", () => this.session.accounts && this.session.refresh());
    const on = (name, handle) =>
      this.#source.addEventListener(name, (event) => {
        handle(JSON.parse(event.data));
        this.#changed();
      });
    // A new connection's first pulse counts only together with the sites that follow it.
    let first = null;
    let whole = false;
    this.#source.addEventListener("open", () => (whole = false));
    on("status", (status) => (whole ? this.#pulse(status) : (first = status)));
    on("sites", (sites) => {
      this.sites = new Map();
      sites.forEach((site) => this.#put(site));
      this.#leastDelay = Infinity;
      whole = true;
      this.#pulse(first);
    });
    on("site", (site) => this.#put(site));
    on("removed", ({ site }) => this.sites.delete(site));
    on("alert", (alert) => (this.lastAlert = alert));
  }

  #put(site) {
    this.sites.set(site.site, { ...site, revision: ++this.#changes });
  }

  #pulse(status) {
    const now = performance.now();
    const delay = now - Date.parse(status.now);
    this.#leastDelay = Math.min(this.#leastDelay, delay);
    // One that was long on its way shows only that the server lived then.
    this.#heardAt = Math.max(this.#heardAt, now - (delay - this.#leastDelay));
    this.status = status;
    this.pulses++;
    if (status.ready) {
      this.#readyAt = now;
      this.#trustedUntilMs = Date.parse(status.now);
    }
  }
}

export function useLink() {
  const [, redraw] = useState(0);
  const [link] = useState(() => new Link(() => redraw((count) => count + 1)));
  useEffect(() => void link.start(), [link]);
  return link;
}
