/** A CloudEvent on its way. `data` is JSON text. */
export interface Message {
  id: string;
  source: string;
  time: string;
  topic: string;
  key: string;
  data: string;
  lane?: number | null;
  /** The W3C trace context of whatever published it. */
  traceparent?: string | null;
}

export interface Subscription {
  /** The replicas of one service share a group, and each message goes to one of them. */
  group: string;
  topic: string;
  /** How many keys may be worked on at once. */
  concurrency: number;
  /** Resolves once the message is dealt with for good. If it rejects, the message comes again. */
  deliver(message: Message): Promise<void>;
}

/** Hands over all that a topic still holds, in order for each key. */
export type Replay = (topic: string, take: (messages: Message[]) => Promise<void>) => Promise<void>;

/** Carries messages from outboxes to subscribers, at least once and in order for each key. */
export abstract class Transport {
  /** Resolves once the messages, all of one topic, can no longer be lost. */
  abstract send(topic: string, messages: Message[]): Promise<void>;
  /** Returns the way to end the subscription, which waits for deliveries in progress. */
  abstract subscribe(subscription: Subscription): Promise<() => Promise<void>>;
  abstract close(): Promise<void>;
}
