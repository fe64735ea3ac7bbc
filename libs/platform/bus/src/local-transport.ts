import { type Message, type Subscription, Transport } from './transport';

/**
 * The transport of embedded mode. A send resolves only when every subscriber has dealt with it, so until then the
 * message stays in its outbox, and a crash loses nothing.
 */
export class LocalTransport extends Transport {
  private readonly subscriptions: Subscription[] = [];

  async send(topic: string, messages: Message[]): Promise<void> {
    const subscribers = this.subscriptions.filter((subscription) => subscription.topic === topic);
    await settleAll(subscribers.map((subscriber) => deliverAll(subscriber, messages)));
  }

  /** The subscription stays after it has ended: its refusals keep later messages in their outbox. */
  subscribe(subscription: Subscription): Promise<() => Promise<void>> {
    this.subscriptions.push(subscription);
    return Promise.resolve(() => Promise.resolve());
  }

  close(): Promise<void> {
    return Promise.resolve();
  }
}

async function deliverAll(subscriber: Subscription, messages: Message[]): Promise<void> {
  const byKey = new Map<string, Message[]>();
  for (const message of messages) byKey.set(message.key, [...(byKey.get(message.key) ?? []), message]);
  const queues = byKey.values();
  const drain = async (): Promise<void> => {
    for (const queue of queues) for (const message of queue) await subscriber.deliver(message);
  };
  await settleAll(Array.from({ length: subscriber.concurrency }, drain));
}

/** Like Promise.all, but nothing is still running when it rejects. */
async function settleAll(tasks: Promise<void>[]): Promise<void> {
  await Promise.allSettled(tasks);
  await Promise.all(tasks);
}
