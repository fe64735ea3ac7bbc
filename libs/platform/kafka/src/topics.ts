import { PolicyChanged } from '@sparewise/contracts';
import type { Kafka } from 'kafkajs';
import type { KafkaSettings } from './client';
import { withAdmin } from './offsets';

const COMPACTED = [PolicyChanged.topic];

/** Creates topics on first use, with the broker's replication factor. One that exists is left as it is. */
export class Topics {
  private readonly known = new Map<string, Promise<number>>();

  constructor(
    private readonly kafka: Kafka,
    private readonly settings: KafkaSettings,
  ) {}

  /** The topic's or group's name on the broker. */
  named(name: string): string {
    return this.settings.KAFKA_PREFIX + name;
  }

  /** Resolves to its number of partitions. */
  ensure(topic: string): Promise<number> {
    const known = this.known.get(topic) ?? this.create(topic);
    this.known.set(topic, known);
    known.catch(() => this.known.delete(topic));
    return known;
  }

  private create(name: string): Promise<number> {
    const topic = this.named(name);
    return withAdmin(this.kafka, async (admin) => {
      if (!(await admin.listTopics()).includes(topic)) {
        const configEntries = COMPACTED.includes(name) ? [{ name: 'cleanup.policy', value: 'compact' }] : [];
        await admin.createTopics({ topics: [{ topic, numPartitions: this.settings.KAFKA_PARTITIONS, configEntries }] });
      }
      return (await admin.fetchTopicMetadata({ topics: [topic] })).topics[0].partitions.length;
    });
  }
}
