// @ts-nocheck
import { tags, useEffect, useRef, useState } from "./dom.js";
import { percent, sentence } from "./format.js";
import { badge, momentField, note, panel, pastLink } from "./parts.js";
import { save } from "./upload.js";

const { button, code, div, label, p, progress, span } = tags;

async function opened(url, signal) {
  const reply = await fetch(url, { signal });
  if (!reply.ok) throw new Error((await reply.json()).error ?? `HTTP ${reply.status}`);
  return reply;
}

/** Gives each line of progress to `show`, and returns the result. */
async function verify(url, signal, show) {
  const reader = (await opened(url, signal)).body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    const lines = (rest + part.value).split("\n");
    rest = lines.pop();
    for (const line of lines.map((text) => JSON.parse(text))) {
      if (line.error) throw new Error(line.error);
      if (line.result) return line;
      show(line);
    }
  }
  throw new Error("the connection was lost before the end, so nothing is verified");
}

async function download(url, signal, name) {
  save(await (await opened(url, signal)).blob(), name);
  return { saved: name };
}

function verdict({ headline, result }) {
  return [
    p(badge(result.verified ? "OK" : "BREACH", result.outcome), " ", headline.replace(/^VERIFIED: /, "")),
    result.differences.map((difference) => p({ class: "failure" }, difference)),
    note(
      "The journal's last hash is ",
      code(result.lastHash),
      ". This server has checked its own record: for proof, verify the export elsewhere.",
    ),
  ];
}

/** The auditor's tools. Leaving the page stops what they began. */
export function Audit({ site }) {
  const [state, setState] = useState({});
  const running = useRef();
  useEffect(() => () => running.current?.abort(), []);
  const base = `api/sites/${site.site}`;
  const tool = (title, stage, work) =>
    button(
      {
        disabled: state.stage != null,
        async onClick() {
          const { signal } = (running.current = new AbortController());
          setState({ stage });
          try {
            setState(await work(signal));
          } catch (error) {
            setState(
              signal.aborted
                ? {}
                : { error: error instanceof TypeError ? "the server does not answer" : error.message },
            );
          }
        },
      },
      title,
    );
  const until = site.at ? `?until=${encodeURIComponent(site.at)}` : "";
  return panel({ title: "Audit", name: "audit" }, () => [
    momentField(
      "See the page as it was at, in UTC",
      "Show",
      site.at,
      (time) => (location.hash = pastLink(site.site, time)),
    ),
    div(
      { class: "buttons" },
      tool("Verify the record", "copying the record", (signal) => verify(`${base}/verification`, signal, setState)),
      tool(site.at ? "Report up to then" : "Download the report", "writing the report", (signal) =>
        download(`${base}/report${until}`, signal, `${site.site}-report.html`),
      ),
      tool("Download the export", "copying the record", (signal) =>
        download(`${base}/export`, signal, `${site.site}.avro`),
      ),
    ),
    state.stage &&
      div(
        { class: "working" },
        label(
          span(sentence(state.stage + (state.done == null ? "" : `: ${percent(state.done)}`))),
          progress({ key: state.done == null, ...(state.done != null && { value: state.done }) }),
        ),
        button({ onClick: () => running.current.abort() }, "Stop"),
      ),
    div({ role: "status" }, state.result && verdict(state), state.saved && note(`Saved as ${state.saved}.`)),
    state.error && p({ class: "failure", role: "alert" }, sentence(state.error)),
  ]);
}
