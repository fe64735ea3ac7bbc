import type { EachMessageHandler } from 'kafkajs';
import { randomUUID } from 'node:crypto';
import { outsideClient } from './outside-client';

export interface TopicRecord {
  key: string;
  headers: Record<string, string>;
  value: string;
}

/** All that a topic holds now, in order within each partition, read as any outside consumer would. */
export async function readTopic(brokers: string, topic: string): Promise<TopicRecord[]> {
  const kafka = outsideClient(brokers);
  const [admin, consumer] = [kafka.admin(), kafka.consumer({ groupId: randomUUID(), maxWaitTimeInMs: 100 })];
  const records: TopicRecord[] = [];
  try {
    const filled = (await admin.fetchTopicOffsets(topic)).filter(({ high, low }) => high !== low);
    const unread = new Map(filled.map(({ partition, high }) => [partition, Number(high) - 1]));
    if (unread.size === 0) return records;
    await consumer.subscribe({ topic, fromBeginning: true });
    await new Promise<void>((resolve, reject) => {
      const eachMessage: EachMessageHandler = async ({ partition, message }) => {
        const headers = Object.fromEntries(
          Object.entries(message.headers ?? {}).map(([name, value]) => [name, String(value)]),
        );
        records.push({ key: String(message.key), headers, value: String(message.value) });
        if (Number(message.offset) === unread.get(partition)) unread.delete(partition);
        if (unread.size === 0) resolve();
      };
      consumer.run({ autoCommit: false, eachMessage }).catch(reject);
    });
    return records;
  } finally {
    await Promise.all([admin.disconnect(), consumer.disconnect()]);
  }
}
