import {
  BatchCosted,
  BatchForecast,
  BatchQueued,
  BatchSurveyed,
  MovementBooked,
  ReviewCosted,
  ReviewRequested,
  SERVICE_NAMES,
  type ServiceName,
  SnapshotTaken,
} from '@sparewise/contracts';
import type { Random } from '@sparewise/engine-statistics';
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { readTopic } from '../kafka/read-topic';
import type { CuttingProxy } from '../stack/cutting-proxy';
import { waitFor } from '../stack/patient-client';
import type { ServiceProcess } from '../stack/service-process';
import { produce } from './produce';
import type { Rig } from './rig';

/** Does its harm, and resolves when it has put back what it took away. */
export type Fault = (rig: Rig, random: Random) => Promise<void>;

export const MALFORMED_SOURCE = '/chaos/malformed';

const REPEATED_TOPICS = [
  ReviewRequested,
  SnapshotTaken,
  BatchQueued,
  BatchForecast,
  BatchSurveyed,
  BatchCosted,
  ReviewCosted,
];
const MALFORMED_VALUES = [
  '{"workspace":',
  '[]',
  '{"workspace":"chaos","part":"P","date":"soon","quantity":"many"}',
  '\0\uffff',
];
const MOST_DUPLICATES = 40;
const KAFKA_PRODUCE = 0;
const KAFKA_OFFSET_COMMIT = 8;

function pick<Item>(items: readonly Item[], random: Random): Item {
  return items[Math.floor(random() * items.length)];
}

function replicasOf({ stack }: Rig, service: ServiceName): ServiceProcess[] {
  return stack.processes.filter((replica) => replica.service === service);
}

function kill(service: ServiceName): Fault {
  return async (rig, random) => {
    const replica = pick(replicasOf(rig, service), random);
    await replica.stop('SIGKILL');
    await sleep(random() * 1000);
    await replica.start();
  };
}

/** Some pauses outlast the Kafka session, so the process wakes to find its partitions gone. */
function pause(service: ServiceName): Fault {
  return async (rig, random) => {
    const { pid } = pick(replicasOf(rig, service), random);
    if (pid === undefined) throw new Error(`No ${service} process is running.`);
    process.kill(pid, 'SIGSTOP');
    await sleep(1000 + random() * 6000);
    process.kill(pid, 'SIGCONT');
  };
}

/** Cuts the next few replies to requests that change something. */
async function cutReplies(proxy: CuttingProxy, changes: (request: Buffer) => boolean): Promise<void> {
  const enough = proxy.repliesCut + 3;
  proxy.cutReplyTo = (request) => proxy.repliesCut < enough && changes(request);
  await waitFor('replies to cut', () => Promise.resolve(proxy.repliesCut >= enough));
  proxy.cutReplyTo = () => false;
}

export const FAULTS: Record<string, Fault> = {
  ...Object.fromEntries(SERVICE_NAMES.map((service) => [`kill ${service}`, kill(service)])),
  ...Object.fromEntries(SERVICE_NAMES.map((service) => [`pause ${service}`, pause(service)])),
  'restart Kafka': async ({ kafka }) => {
    await kafka.stop('SIGKILL');
    await kafka.resume();
  },
  'restart PostgreSQL': (rig) => rig.crashPostgres(),
  'cut replies from Kafka': ({ kafkaProxy }) =>
    cutReplies(
      kafkaProxy,
      (request) => request.length > 6 && [KAFKA_PRODUCE, KAFKA_OFFSET_COMMIT].includes(request.readInt16BE(4)),
    ),
  'cut replies from PostgreSQL': ({ databaseProxy }) =>
    cutReplies(databaseProxy, (request) => request.includes('COMMIT')),
  'add or remove a forecasting replica': async (rig) => {
    const [, extra] = replicasOf(rig, 'forecasting');
    await (extra ? rig.stack.remove(extra) : rig.stack.add('forecasting'));
  },
  'send duplicate movements': ({ brokers }) => duplicate(brokers, MovementBooked.topic),
  'send duplicate review events': async ({ brokers }) => {
    for (const { topic } of REPEATED_TOPICS) await duplicate(brokers, topic);
  },
  'send malformed messages': async ({ brokers }, random) => {
    for (const { topic } of [MovementBooked, pick(REPEATED_TOPICS, random)]) {
      const headers = { ce_source: MALFORMED_SOURCE, ce_id: randomUUID() };
      await produce(brokers, topic, [{ key: 'malformed', value: pick(MALFORMED_VALUES, random), headers }]);
    }
  },
};

/** Sends some of a topic's messages again, exactly as they were. */
async function duplicate(brokers: string, topic: string): Promise<void> {
  const records = await waitFor(`${topic} to be read`, () => readTopic(brokers, topic).catch(() => undefined));
  if (records.length > 0) await produce(brokers, topic, records.slice(-MOST_DUPLICATES));
}

/** Every kind of fault comes once in each cycle, in an order that the seed sets. */
export function schedule(count: number, random: Random): string[] {
  const names: string[] = [];
  while (names.length < count) {
    const ranked = Object.keys(FAULTS).map((name) => ({ name, rank: random() }));
    names.push(...ranked.sort((a, b) => a.rank - b.rank).map(({ name }) => name));
  }
  return names.slice(0, count);
}
