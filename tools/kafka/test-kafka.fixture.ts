import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { missingForKafka } from './jars';
import { type KafkaOptions, LocalKafka } from './local-kafka';

/** `describe`, unless Kafka cannot run here: then it skips and says what to install. In CI nothing is skipped. */
export function describeWithKafka(name: string, tests: () => void, { anyBroker = false } = {}) {
  const missing = (anyBroker && process.env.KAFKA_BROKERS) || process.env.CI ? undefined : missingForKafka();
  if (missing) console.warn(`Skipped "${name}". ${missing}`);
  (missing ? describe.skip : describe)(name, tests);
}

/** A broker of the test's own, which it may break. */
export async function startOwnKafka(options: Omit<KafkaOptions, 'folder'> = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'sparewise-kafka-'));
  const kafka = await LocalKafka.start({ ...options, folder });
  const remove = () => kafka.stop('SIGKILL').then(() => rmSync(folder, { recursive: true, force: true }));
  return { kafka, brokers: kafka.brokers, remove };
}

/** The broker in KAFKA_BROKERS, or else one of the test's own. The prefix keeps its topics apart from any others. */
export async function startAnyKafka() {
  const prefix = `test-${randomBytes(4).toString('hex')}.`;
  const brokers = process.env.KAFKA_BROKERS;
  return { ...(brokers ? { brokers, remove: async () => undefined } : await startOwnKafka()), prefix };
}
