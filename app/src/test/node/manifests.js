// Checks a Compose file as Compose has resolved it, and Kubernetes files against the schemas of the Kubernetes API.
const assert = require("node:assert");
const fs = require("node:fs");
const yaml = require("yaml");

/** The schemas allow any further field, and Kubernetes does not. One that the validator never reads is unknown. */
function watched(value, path, unread) {
  if (value === null || typeof value !== "object") return value;
  const copy = Array.isArray(value) ? [] : {};
  for (const [key, child] of Object.entries(value)) {
    const place = `${path}/${key}`;
    const inner = watched(child, place, unread);
    unread.add(place);
    const get = () => {
      unread.delete(place);
      return inner;
    };
    Object.defineProperty(copy, key, { enumerable: true, get });
  }
  return copy;
}

function faults(resource) {
  const model = require(`kubernetes-models/${resource.apiVersion}/${resource.kind}`)[resource.kind];
  const unread = new Set();
  try {
    model.prototype.validate.call(watched(resource, resource.kind, unread));
  } catch (error) {
    return [`${resource.kind}: ${error.message}`];
  }
  return [...unread].map((place) => `${place} is not a field`);
}

const service = (spec) => ({ apiVersion: "v1", kind: "Service", spec });
assert.deepEqual(faults(service({ ports: [{ port: 1, nme: "a" }] })), ["Service/spec/ports/0/nme is not a field"]);
assert.match(faults(service({ ports: [{ name: "a" }] }))[0], /required property port/);
assert.match(faults(service({ ports: [{ port: "a" }] }))[0], /must be integer/);

const [compose, ...manifests] = process.argv.slice(2).map((file) => fs.readFileSync(file, "utf8"));

const tags = Object.values(yaml.parse(compose).services)
  .filter((each) => each.build && each.image)
  .map((each) => each.image);
assert.deepEqual(tags, [...new Set(tags)], "two services build one tag");

const scrape = yaml.parse(fs.readFileSync("prometheus/prometheus.yml", "utf8")).scrape_configs[0];
assert.deepEqual(
  yaml.parse(compose).services.prometheus.secrets.map((secret) => `/run/secrets/${secret.source}`),
  [scrape.authorization.credentials_file],
  "Prometheus has no token to scrape with",
);

const resources = manifests.flatMap((text) => yaml.parseAllDocuments(text));
assert.ok(resources.length > 0, "there is no Kubernetes file");
assert.deepEqual(
  resources.flatMap((each) => [...each.errors.map(String), ...faults(each.toJS())]),
  [],
);
console.log(`${resources.length} Kubernetes resources match their schemas`);
