import kafkajs from 'kafkajs';
import { createRequire } from 'node:module';

interface Broker {
  connect(this: Broker): Promise<void>;
}

/** A proxy or load balancer takes the connection for a broker that is dead or frozen, and then closes it or stays silent. */
const NO_GREETING = ['KafkaJSConnectionClosedError', 'KafkaJSRequestTimeoutError'];

const { prototype } = createRequire(import.meta.url)('kafkajs/src/broker') as { prototype: Broker };
const plainConnect = prototype.connect;

/**
 * Each kafkajs client starts at the first broker in the list, and goes on to the next only where the connection is
 * refused. One that is accepted and never answered must count the same, or no consumer joins until that broker is back.
 */
export function mendConnecting(): void {
  prototype.connect = function () {
    return plainConnect.call(this).catch((error: Error) => {
      throw NO_GREETING.includes(error.name) ? new kafkajs.KafkaJSConnectionError(error.message) : error;
    });
  };
}
