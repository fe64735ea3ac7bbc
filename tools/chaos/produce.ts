import kafkajs from 'kafkajs';
import { outsideClient } from '../kafka/outside-client';
import type { TopicRecord } from '../kafka/read-topic';
import { waitFor } from '../stack/patient-client';

/** Sends as an outside producer would: again and again until the broker acknowledges, so some arrive twice. */
export async function produce(brokers: string, topic: string, messages: TopicRecord[]): Promise<void> {
  await waitFor(`a send to ${topic}`, async () => {
    const producer = outsideClient(brokers, { retries: 0 }).producer({
      createPartitioner: kafkajs.Partitioners.DefaultPartitioner,
    });
    try {
      await producer.connect();
      return await producer.send({ topic, messages });
    } catch {
      return false;
    } finally {
      await producer.disconnect();
    }
  });
}
