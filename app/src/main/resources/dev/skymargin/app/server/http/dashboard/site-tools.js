import { tags, useState } from "./dom.js";
import { chooser } from "./file-fields.js";
import { sentence } from "./format.js";
import { note } from "./parts.js";
import { request, SLOW } from "./resource.js";
import { save, upload } from "./upload.js";

const { a, button, div, p, progress } = tags;

/** @import {SiteFile} from "./form-types.js" */
/** @import {Assessment} from "./types.js" */

/**
 * What this tab has loaded, by site. A study hashes its files, and the monitor keeps only their records.
 * @type {Map<string, {version: string, summary: string[], traffic: File[], files: Map<string, File>}>}
 */
const loads = new Map();

/** @type {(loaded: {site: string, version: string, summary: string[]}, parts: {basedOn?: ?string, traffic: File[], files: Map<string, File>}) => void} */
export function rememberLoad({ site, version, summary }, { basedOn, traffic, files }) {
  const before = basedOn ? loads.get(site) : undefined;
  const earlier = before?.traffic.filter((old) => !traffic.some(({ name }) => name === old.name)) ?? [];
  const maps = before && before.version === basedOn ? before.files : [];
  loads.set(site, { version, summary, traffic: [...earlier, ...traffic], files: new Map([...maps, ...files]) });
}

/**
 * An admin's way from a site's page to its form, its site file and its study.
 * @param {{id: string, assessment?: Assessment}} props
 */
export function SiteTools({ id, assessment }) {
  /** @type {[{stage?: string, saved?: string, error?: string}, Function]} */
  const [{ stage, saved, error }, setState] = useState({});
  const loaded = loads.get(id);
  const isConfirmedByOperators =
    assessment?.confirmations?.some(({ author }) => author) || assessment?.confirmedFalls?.length;

  /** @type {(doing: string, name: string, make: (file: SiteFile) => string | Promise<string>, about?: string) => Promise<void>} */
  async function download(doing, name, make, about = "") {
    if (stage) return;
    setState({ stage: doing });
    try {
      save(new Blob([await make(await request(`api/sites/${id}/file`, { signal: AbortSignal.timeout(SLOW) }))]), name);
      setState({ saved: `Saved as ${name}. ${about}` });
    } catch (failure) {
      setState({ error: /** @type {Error} */ (failure).message });
    }
  }

  /** @param {File[]} traffic */
  const study = (traffic) =>
    download(
      "Writing the study",
      `${id}-study.html`,
      ({ text, version }) =>
        upload("study", {
          site: text,
          basedOn: version,
          traffic,
          files: loaded?.version === version ? loaded.files : undefined,
        }),
      `It rests on ${traffic.map(({ name }) => name).join(", ")}, and on no other traffic that the site may hold.${isConfirmedByOperators ? " What operators have confirmed is not in it." : ""}`,
    );

  return div(
    { class: "site-tools" },
    div(
      { role: "status" },
      stage
        ? tags.label({ class: "note" }, `${stage}… `, progress())
        : (saved || loaded?.summary[0]) &&
            note(saved ?? `Loaded ${loaded?.summary.map((line) => line.trim()).join(" · ")}.`),
    ),
    error && p({ class: "failure", role: "alert" }, sentence(error)),
    div(
      { class: "buttons" },
      loaded?.traffic.length
        ? button({ class: "primary", onClick: () => study(loaded.traffic) }, "Download the study")
        : chooser("Study of files…", (files) => files.length > 0 && study(files), { multiple: true }),
      button(
        { onClick: () => download("Fetching the site file", `${id}.yaml`, ({ text }) => text) },
        "Download the site file",
      ),
      a({ class: "chooser", href: `#/setup/${id}` }, "Edit, or load traffic"),
    ),
  );
}
