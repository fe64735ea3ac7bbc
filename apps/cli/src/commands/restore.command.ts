import { checkBackup, restore } from '@sparewise/platform-backup';
import type { Replay } from '@sparewise/platform-bus';
import { Log } from '@sparewise/platform-core';
import type { Command } from 'commander';
import { SERVICES } from '../connection/all-services';
import { placeOfData, withKeptDatabase } from '../connection/kept-database';
import { checkWritable } from '../folders';

const WITHOUT_KAFKA =
  'KAFKA_BROKERS is not set, so policy changes published since the backup are not read back. If there are any, ' +
  'subscribers will ignore new changes with the same versions: restore again, with KAFKA_BROKERS.';

export function define(command: Command): void {
  command
    .argument('<file>', 'a file that sparewise backup wrote')
    .option('--state <dir>', 'a new folder to restore into, unless DATABASE_URL is set')
    .action(restoreFile);
}

async function restoreFile(path: string, { state, json }: { state?: string; json?: boolean }): Promise<void> {
  const place = placeOfData(state);
  if (place === state) checkWritable('--state', state);
  const file = await checkBackup(path);
  const replay = await kafkaReplay();
  await withKeptDatabase(state, (config) => restore(file, { config, services: SERVICES, replay }));
  if (!replay && place !== state) console.error(WITHOUT_KAFKA);
  const { takenAt } = file.manifest;
  if (json) console.log(JSON.stringify({ file: path, taken_at: takenAt, read_kafka: replay !== undefined }));
  else console.log(`Restored ${place} to ${takenAt}${replay ? ', with the policy changes published since' : ''}.`);
}

async function kafkaReplay(): Promise<Replay | undefined> {
  if (!process.env.KAFKA_BROKERS) return undefined;
  const { KafkaTransport } = await import('@sparewise/platform-kafka');
  const transport = new KafkaTransport(process.env, Log.at('error'));
  await transport.prepare();
  return transport.replay;
}
