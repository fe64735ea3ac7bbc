import { freePort } from '@sparewise/platform-postgres';
import type { Admin } from 'kafkajs';
import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { LocalKafka } from '../kafka/local-kafka';
import { outsideClient } from '../kafka/outside-client';
import { CuttingProxy } from '../stack/cutting-proxy';
import { waitFor } from '../stack/patient-client';

const NODE_IDS = [1, 2, 3];

const REPLICATED = {
  'default.replication.factor': 3,
  'min.insync.replicas': 2,
  'offsets.topic.replication.factor': 3,
  // A dead broker loses its partitions after 9 s by default, which would only make the run longer.
  'broker.session.timeout.ms': 4000,
  'broker.heartbeat.interval.ms': 1000,
  'listener.security.protocol.map': 'PLAINTEXT:PLAINTEXT,BROKERS:PLAINTEXT,CONTROLLER:PLAINTEXT',
  'inter.broker.listener.name': 'BROKERS',
};

/** Three Kafka nodes, each broker and controller. Clients reach each through a proxy that can cut them off. */
export class KafkaCluster {
  readonly proxies: CuttingProxy[] = [];
  private readonly nodes = new Map<number, LocalKafka>();

  get brokers(): string {
    return this.proxies.map(({ port }) => `127.0.0.1:${port}`).join();
  }

  async start(folder: string): Promise<void> {
    const address = async (): Promise<string> => `127.0.0.1:${await freePort()}`;
    const controllers = await Promise.all(NODE_IDS.map(address));
    const clusterId = randomBytes(16).toString('base64url');
    const starting = NODE_IDS.map(async (id, at) => {
      const [port, replication] = [await freePort(), await address()];
      const proxy = await CuttingProxy.start(port);
      this.proxies.push(proxy);
      const properties = {
        ...REPLICATED,
        'node.id': id,
        'controller.quorum.voters': NODE_IDS.map((voter, place) => `${voter}@${controllers[place]}`).join(),
        listeners: `PLAINTEXT://127.0.0.1:${port},BROKERS://${replication},CONTROLLER://${controllers[at]}`,
        'advertised.listeners': `PLAINTEXT://127.0.0.1:${proxy.port},BROKERS://${replication}`,
      };
      this.nodes.set(id, await LocalKafka.start({ folder: join(folder, `broker-${id}`), port, properties, clusterId }));
    });
    await Promise.all(starting);
  }

  /** Kills the leader of one of the topic's partitions, and brings it back once another leads. */
  async killLeader(topic: string, choose: (partitions: number) => number): Promise<void> {
    const leaders = async (admin: Admin): Promise<number[]> => {
      const [{ partitions }] = (await admin.fetchTopicMetadata({ topics: [topic] })).topics;
      return partitions.sort((a, b) => a.partitionId - b.partitionId).map(({ leader }) => leader);
    };
    await this.inSync();
    const before = await this.ask(`the leaders of ${topic}`, leaders);
    const leader = before[choose(before.length)];
    await this.nodes.get(leader)?.stop('SIGKILL');
    await this.ask('new leaders', async (admin) => (await leaders(admin)).every((id) => id > 0 && id !== leader));
    await this.nodes.get(leader)?.resume();
  }

  async restartAll(): Promise<void> {
    await Promise.all([...this.nodes.values()].map((node) => node.stop('SIGKILL')));
    await Promise.all([...this.nodes.values()].map((node) => node.resume()));
  }

  /** Resolves when every partition has three replicas, all in sync. */
  async inSync(): Promise<void> {
    await this.ask('replicas to be in sync', async (admin) =>
      (await admin.fetchTopicMetadata()).topics.every(({ partitions }) =>
        partitions.every(({ isr }) => isr.length === NODE_IDS.length),
      ),
    );
  }

  /** Resolves when the group has committed all that the topic holds. */
  async caughtUp(groupId: string, topic: string): Promise<void> {
    await this.ask(`${groupId} to catch up`, async (admin) => {
      const [{ partitions }] = await admin.fetchOffsets({ groupId, topics: [topic] });
      const ends = await admin.fetchTopicOffsets(topic);
      return partitions.every(({ partition, offset }) =>
        ends.some((end) => end.partition === partition && Number(end.high) <= Math.max(0, Number(offset))),
      );
    });
  }

  async stop(): Promise<void> {
    await Promise.all([...this.nodes.values()].map((node) => node.stop('SIGKILL')));
    await Promise.all(this.proxies.map((proxy) => proxy.stop()));
  }

  private ask<Result>(what: string, question: (admin: Admin) => Promise<Result | false>): Promise<Result> {
    return waitFor(what, async () => {
      const admin = outsideClient(this.brokers).admin();
      return question(admin)
        .catch((): false => false)
        .finally(() => admin.disconnect());
    });
  }
}
