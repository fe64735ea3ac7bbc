import { DeadLettered, PolicyChanged } from '@sparewise/contracts';
import { messageOf, Refusal } from '@sparewise/domain';
import { Config, Log } from '@sparewise/platform-core';
import { Host, type ServiceDefinition } from '@sparewise/platform-host';
import { KafkaTransport } from '@sparewise/platform-kafka';
import { once } from 'node:events';

/** Runs one service as this process, on Kafka, until SIGTERM or SIGINT. */
export async function runService(definition: ServiceDefinition): Promise<never> {
  try {
    const config = new Config(process.env);
    const log = Log.at(config.logLevel);
    const transport = new KafkaTransport(process.env, log.with({ service: definition.name }));
    const host = await Host.start([definition], { config, log, transport });
    if (definition.name === 'policy')
      await Promise.all([PolicyChanged, DeadLettered].map(({ topic }) => transport.createTopic(topic)));
    log.info('Ready', { service: definition.name });
    await Promise.race([once(process, 'SIGTERM'), once(process, 'SIGINT')]);
    await host.stop();
    return process.exit(0);
  } catch (error) {
    Log.at('error').error(messageOf(error), { service: definition.name });
    return process.exit(error instanceof Refusal ? 2 : 1);
  }
}
