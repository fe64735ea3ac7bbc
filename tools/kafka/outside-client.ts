import kafkajs, { type Kafka, type RetryOptions } from 'kafkajs';
import { randomInt } from 'node:crypto';

/** Plain kafkajs, as another program would use it. It starts at any of the brokers, since the first may be dead. */
export function outsideClient(brokers: string, retry?: RetryOptions): Kafka {
  const listed = brokers.split(',');
  const first = randomInt(listed.length);
  const rotated = [...listed.slice(first), ...listed.slice(0, first)];
  return new kafkajs.Kafka({ brokers: rotated, logLevel: kafkajs.logLevel.NOTHING, retry });
}
