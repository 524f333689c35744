/** The server's own limits, which are met here before anything is sent. */
export const LARGEST_UPLOAD_BYTES = 512 * 2 ** 20;
export const LARGEST_MAP_BYTES = 20 * 2 ** 20;

/** A request that the server refused, or did not answer. A mistake in a site has its `key`. */
export class Refused extends Error {
  /** @param {{error: string, key?: ?string, problem?: string}} reply */
  constructor({ error, key, problem }, status = 0) {
    super(problem ?? error);
    this.key = key;
    this.status = status;
  }
}

/** @typedef {{site: string, edits?: object[], basedOn?: ?string, files?: Map<string, File>, traffic?: File[], texts?: Record<string, string>}} Parts */

/** @param {Parts} parts */
function bodyOf({ site, edits = [], basedOn, files = new Map(), traffic = [], texts = {} }) {
  const body = new FormData();
  // As files, since a browser changes the line ends of a text.
  const all = { site, edits: JSON.stringify(edits), ...(basedOn && { basedOn }), ...texts };
  Object.entries(all).forEach(([name, text]) => body.append(name, new Blob([text])));
  files.forEach((file, name) => body.append(name, file));
  traffic.forEach((file) => body.append("traffic", file));
  return body;
}

/**
 * Sends a draft to one of its routes, and gives the reply's text. `fetch` cannot tell how much it has sent.
 * @param {string} route
 * @param {Parts} parts
 * @param {{sent?: (share: number) => void, heard?: (soFar: string) => void}} listeners
 * @returns {Promise<string>}
 */
export async function upload(route, parts, { sent, heard } = {}) {
  const files = [...(parts.traffic ?? []), ...(parts.files?.values() ?? [])];
  if (files.reduce((bytes, file) => bytes + file.size, 0) > LARGEST_UPLOAD_BYTES - 2 ** 20) {
    throw new Refused({ error: "a load may have 512 MB; gzip the files, or load some now and the rest later" });
  }
  for (const file of files) {
    // A browser would send nothing, and blame the network.
    await file
      .slice(0, 1)
      .arrayBuffer()
      .catch(() => {
        throw new Refused({ error: `${file.name} is a folder, or has changed since it was chosen; choose it again` });
      });
  }
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("POST", `api/drafts/${route}`);
    request.upload.onprogress = (event) => sent?.(event.loaded / event.total);
    request.onprogress = () => request.status === 200 && heard?.(request.responseText);
    request.onerror = () => reject(new Refused({ error: "the connection to the monitor was lost" }));
    request.onload = () => {
      const { status, responseText } = request;
      const isOurs = request.getResponseHeader("Content-Type")?.startsWith("application/json");
      if (status === 200) resolve(responseText);
      else reject(new Refused(isOurs ? JSON.parse(responseText) : { error: `a proxy answered ${status}` }, status));
    };
    request.send(bodyOf(parts));
  });
}

/**
 * The same file under a name that a header can carry, and that a site's `match` takes for no pattern.
 * @param {File} file
 */
export const named = (file, name = file.name) =>
  new File(
    [file],
    name
      .replace(/["*?\\/\p{Cc}]/gu, "_")
      .trim()
      .slice(-190),
  );

/** @type {(file: Blob, name: string) => void} */
export function save(file, name) {
  const anchor = Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: name });
  anchor.click();
  setTimeout(() => URL.revokeObjectURL(anchor.href), 60_000);
}
