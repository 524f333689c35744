// Usage: node client.js BROKER REGISTRY_URL COUNT
// Sends COUNT simulated landings with Confluent's serializer, then prints the first BREACH alert as JSON.
const { AvroDeserializer, AvroSerializer, SchemaRegistryClient, SerdeType } = require("@confluentinc/schemaregistry");
const { Kafka, logLevel, Partitioners } = require("kafkajs");

const MOVEMENTS = "skymargin.movements";
const ALERTS = "skymargin.alerts";
const [broker, registryUrl, count] = process.argv.slice(2);
const kafka = new Kafka({ brokers: [broker], logLevel: logLevel.NOTHING });
const registry = new SchemaRegistryClient({ baseURLs: [registryUrl] });

async function sendLandings() {
  const serializer = new AvroSerializer(registry, SerdeType.VALUE, { useLatestVersion: true });
  const messages = [];
  for (let i = 0; i < Number(count); i++) {
    const time = Date.UTC(2026, 2, 1) + i * 120_000;
    const landing = { time, operation: "landing", airport: "NODE", runway: "27", callsign: `SIM${i}`, type: "A320" };
    messages.push({ key: "NODE", value: await serializer.serialize(MOVEMENTS, landing) });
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
