import { type Message, type Subscription, Transport } from '@sparewise/platform-bus';
import type { Environment, Log } from '@sparewise/platform-core';
import type { Kafka } from 'kafkajs';
import { kafkaClient, kafkaSettings, type KafkaSettings } from './client';
import { Receiver } from './receiver';
import { Sender } from './sender';
import { Topics } from './topics';

/** The transport of the distributed stack. kafkajs is unmaintained, so no other library of ours imports it. */
export class KafkaTransport extends Transport {
  private readonly settings: KafkaSettings;
  private readonly kafka: Kafka;
  private readonly topics: Topics;
  private readonly senders = new Map<string, Sender>();
  private readonly receivers: Receiver[] = [];

  constructor(
    environment: Environment,
    private readonly log: Log,
  ) {
    super();
    this.settings = kafkaSettings(environment);
    this.kafka = kafkaClient(this.settings, log);
    this.topics = new Topics(this.kafka, this.settings);
  }

  /** Makes a topic before anything is sent to it, so that others can subscribe. */
  async createTopic(topic: string): Promise<void> {
    await this.topics.ensure(topic);
  }

  send(topic: string, messages: Message[]): Promise<void> {
    const sender = this.senders.get(topic) ?? new Sender(this.kafka, this.topics, topic);
    this.senders.set(topic, sender);
    return sender.send(messages);
  }

  async subscribe(subscription: Subscription): Promise<() => Promise<void>> {
    const receiver = new Receiver(this.kafka, this.topics, this.settings, subscription, this.log);
    this.receivers.push(receiver);
    await receiver.start();
    return () => receiver.stop();
  }

  async close(): Promise<void> {
    await Promise.all(this.receivers.map((receiver) => receiver.stop()));
    await Promise.all([...this.senders.values()].map((sender) => sender.close()));
  }
}
