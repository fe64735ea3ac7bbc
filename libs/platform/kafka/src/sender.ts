import { MAX_EVENT_BYTES, type Message } from '@sparewise/platform-bus';
import kafkajs, { type Kafka, type Producer } from 'kafkajs';
import { toRecord } from './cloud-events';
import type { Topics } from './topics';

const HEADER_BYTES = 300;

/** Sends to one topic, one request at a time. */
export class Sender {
  private producer?: Producer;

  constructor(
    private readonly kafka: Kafka,
    private readonly topics: Topics,
    private readonly topic: string,
  ) {}

  /**
   * After a rejected send the producer is thrown away. If the broker stored the batch and only its reply was lost,
   * kafkajs would use the same sequence numbers for the next, different batch, and the broker would drop that one as a
   * duplicate while reporting success.
   */
  async send(messages: Message[]): Promise<void> {
    const partitions = await this.topics.ensure(this.topic);
    try {
      const producer = this.producer ?? (await this.connect());
      for (const request of inRequests(messages)) {
        await producer.send({
          topic: this.topics.named(this.topic),
          messages: request.map((message) => toRecord(message, partitions)),
        });
      }
    } catch (error) {
      await this.close();
      throw error;
    }
  }

  async close(): Promise<void> {
    const { producer } = this;
    this.producer = undefined;
    await producer?.disconnect().catch(() => undefined);
  }

  /** The outbox does the retrying, so the producer does next to none. */
  private async connect(): Promise<Producer> {
    this.producer = this.kafka.producer({
      idempotent: true,
      maxInFlightRequests: 1,
      allowAutoTopicCreation: false,
      createPartitioner: kafkajs.Partitioners.DefaultPartitioner,
      retry: { retries: 1, initialRetryTime: 50 },
    });
    await this.producer.connect();
    return this.producer;
  }
}

/** The broker's size limit holds for a whole batch, not just for each message. */
function inRequests(messages: Message[]): Message[][] {
  const requests: Message[][] = [];
  let room = 0;
  for (const message of messages) {
    const size = Buffer.byteLength(message.data) + Buffer.byteLength(message.key) + HEADER_BYTES;
    if (size > room) {
      requests.push([]);
      room = MAX_EVENT_BYTES;
    }
    requests[requests.length - 1].push(message);
    room -= size;
  }
  return requests;
}
