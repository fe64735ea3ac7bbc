import { messageOf, Refusal } from '@sparewise/domain';
import { Log } from '@sparewise/platform-core';
import type { ServiceDefinition } from '@sparewise/platform-host';
import { once } from 'node:events';
import { Daemon } from './daemon';

/** Runs one service as this process, on Kafka, until SIGTERM or SIGINT. */
export async function runService(definition: ServiceDefinition): Promise<never> {
  const stopping = new AbortController();
  for (const signal of ['SIGTERM', 'SIGINT']) process.on(signal, () => stopping.abort());
  try {
    await run(new Daemon(definition, process.env, stopping.signal), stopping.signal);
    return process.exit(0);
  } catch (error) {
    Log.at('error').error(messageOf(error), { service: definition.name });
    return process.exit(error instanceof Refusal ? 2 : 1);
  }
}

async function run(daemon: Daemon, stopping: AbortSignal): Promise<void> {
  const { log, settings } = daemon;
  const asked = once(stopping, 'abort').then(() => {
    log.info('Stopping');
    setTimeout(() => {
      log.error(`Not stopped within ${settings.SPAREWISE_SHUTDOWN_SECONDS} s. Events in hand will come again.`);
      process.exit(1);
    }, settings.SPAREWISE_SHUTDOWN_SECONDS * 1000);
  });
  try {
    await daemon.start();
    log.info('Ready');
  } catch (error) {
    if (!stopping.aborted) throw error;
  }
  await asked;
  await daemon.stop();
}
