// Usage: node client.js BROKER REGISTRY_URL COUNT
// Sends COUNT simulated landings with Confluent's serializer, then prints the first BREACH alert as JSON.
const {
  AvroDeserializer,
  AvroSerializer,
  HeaderSchemaIdSerializer,
  SchemaRegistryClient,
  SerdeType,
} = require("@confluentinc/schemaregistry");
const { Kafka, logLevel, Partitioners } = require("kafkajs");

const MOVEMENTS = "skymargin.movements";
const ALERTS = "skymargin.alerts";
const [broker, registryUrl, count] = process.argv.slice(2);
const kafka = new Kafka({ brokers: [broker], logLevel: logLevel.NOTHING });
const registry = new SchemaRegistryClient({ baseURLs: [registryUrl] });

const needed = [
  { name: "time", type: { type: "long", logicalType: "timestamp-millis" } },
  { name: "operation", type: { type: "enum", name: "Operation", symbols: ["takeoff", "landing", "unknown"] } },
  { name: "airport", type: "string" },
];
const optional = (name) => ({ name, type: ["null", "string"], default: null });

function register(fields) {
  const schema = JSON.stringify({ type: "record", name: "Movement", namespace: "dev.skymargin.schemas", fields });
  return registry.registerFullResponse(`${MOVEMENTS}-value`, { schemaType: "AVRO", schema });
}

async function sendLandings() {
  const { id, guid } = await register([...needed, ...["runway", "callsign", "type"].map(optional)]);
  // Another producer makes a schema with no runway the latest, which must cost this one nothing.
  await register(needed);
  const inFront = new AvroSerializer(registry, SerdeType.VALUE, { useSchemaId: id });
  const inHeader = new AvroSerializer(registry, SerdeType.VALUE, {
    useSchemaId: id,
    schemaIdSerializer: HeaderSchemaIdSerializer,
  });
  const messages = [];
  for (let i = 0; i < Number(count); i++) {
    const time = Date.UTC(2026, 2, 1) + i * 120_000;
    const landing = { time, operation: "landing", airport: "NODE", runway: "27", callsign: `SIM${i}`, type: "A320" };
    const headers = {};
    const value = await (guid && i % 2 ? inHeader : inFront).serialize(MOVEMENTS, landing, headers);
    messages.push({ key: "NODE", value, headers });
  }
  const producer = kafka.producer({ createPartitioner: Partitioners.DefaultPartitioner });
  await producer.connect();
  await producer.send({ topic: MOVEMENTS, messages });
  await producer.disconnect();
}

async function firstBreach() {
  const deserializer = new AvroDeserializer(registry, SerdeType.VALUE, {});
  const consumer = kafka.consumer({ groupId: `node-${process.pid}`, readUncommitted: false });
  await consumer.connect();
  await consumer.subscribe({ topic: ALERTS, fromBeginning: true });
  return new Promise((resolve, reject) => {
    const eachMessage = async ({ message }) => {
      const alert = await deserializer.deserialize(ALERTS, message.value).catch(reject);
      if (alert?.site === "node" && alert.status === "BREACH") resolve(alert);
    };
    consumer.run({ eachMessage }).catch(reject);
  });
}

sendLandings()
  .then(firstBreach)
  .then((alert) => process.stdout.write(`${JSON.stringify(alert)}\n`, () => process.exit(0)))
  .catch((error) => {
    console.error(error);
    process.exit(1);
  });
