// @ts-nocheck
import { useEffect, useRef, useState } from "./dom.js";

const PATIENCE_MS = 6000;
const RETRY_MS = 2000;

/** The patience for what the server computes in turn. */
export const SLOW = 120_000;

/** The reply's JSON, or an error that a person can read. */
export async function request(url, options = {}) {
  let reply, body;
  try {
    reply = await fetch(url, { signal: AbortSignal.timeout(PATIENCE_MS), ...options });
    body = await reply.json();
  } catch {
    throw new Error("the server does not answer");
  }
  if (!reply.ok) throw Object.assign(new Error(body.error ?? `HTTP ${reply.status}`), { status: reply.status });
  return body;
}

/**
 * Gets a URL, and again whenever `revision` changes, one request at a time. After a failure it has
 * both the last `data` and an `error`. A null URL gets nothing. A reply that `isPartial` is shown, and asked for again.
 */
export function useResource(link, url, revision, pauseMs = 250, patienceMs = PATIENCE_MS, isPartial = undefined) {
  const [result, setResult] = useState({});
  const wanted = useRef();
  wanted.current = revision;
  useEffect(() => {
    let timer, got;
    let wantedStill = url != null;
    async function refresh() {
      let waitMs = 50;
      const asked = wanted.current;
      if (link.answers && asked !== got) {
        try {
          const data = await request(url, { signal: AbortSignal.timeout(patienceMs) });
          got = isPartial?.(data) ? undefined : asked;
          waitMs = pauseMs;
          if (wantedStill) setResult({ url, data });
        } catch (error) {
          waitMs = RETRY_MS;
          if (wantedStill)
            setResult((last) => ({ url, data: last.url === url ? last.data : undefined, error: error.message }));
        }
      }
      if (wantedStill) timer = setTimeout(refresh, waitMs);
    }
    if (wantedStill) refresh();
    return () => {
      wantedStill = false;
      clearTimeout(timer);
    };
  }, [link, url, pauseMs, patienceMs]);
  return result.url === url ? result : {};
}
