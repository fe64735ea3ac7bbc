import {
  DeadLettered,
  Doubts,
  IngestionServiceDefinition,
  Records,
  ReviewRequested,
  Snapshot,
  SnapshotTaken,
  Unplanned,
} from '@sparewise/contracts';
import { Database } from '@sparewise/platform-database';
import { Batches } from '@sparewise/platform-host';
import { RpcClients } from '@sparewise/platform-rpc';
import { unpack } from '@sparewise/platform-runtime';
import { eventually, publishFrom, recordEvents, startTestHost } from '@sparewise/platform-testing';
import { randomUUID } from 'node:crypto';
import { ingestionService } from './index';
import { expectTrueBundles } from './ledger/bundles.fixture';

export const MOVEMENTS = 'date,part,site,quantity';
export const PARTS = 'part,unit_cost,lead_time_days';

export const csv = (...lines) => `${lines.join('\n')}\n`;

export async function* uploadOf(options, files) {
  yield { options };
  for (const [fileName, content] of Object.entries(files)) yield { fileName, data: Buffer.from(content) };
}

/** Runs the service for the tests of one file. Each call of `workspace` gives a new one. */
export function useIngestion(environment = {}) {
  const running = { workspace };
  beforeAll(async () => {
    running.host = await startTestHost([ingestionService], environment);
    running.client = running.host.get('ingestion', RpcClients).of('ingestion', IngestionServiceDefinition);
    running.taken = await recordEvents(running.host, SnapshotTaken);
    running.deadLetters = await recordEvents(running.host, DeadLettered);
  });
  afterAll(() => running.host.stop());

  function workspace() {
    const { host, client, taken, deadLetters } = running;
    const id = randomUUID();

    /** Whatever a test does to the ledger, it also proves the bundles against the rows. */
    async function checked(change) {
      const response = await change;
      await expectTrueBundles(host.get('ingestion', Database), id);
      return response;
    }

    async function tryImport(files, options = {}) {
      const response = await checked(client.importFiles(uploadOf({ workspace: id, ...options }, files)));
      return { ...response, reports: JSON.parse(response.reportsJson) };
    }

    async function add(files, options = {}) {
      const response = await tryImport(files, options);
      expect(response.refusal).toBe('');
      return response;
    }

    /** Rejects with the reason where the review cannot start. */
    async function snapshot(settings = {}) {
      const reviewId = randomUUID();
      await publishFrom(host, 'ingestion', ReviewRequested, { workspace: id, reviewId, settings, compare: false });
      const outcome = await eventually(() => {
        const event = [...taken, ...deadLetters].find((one) => one.reviewId === reviewId);
        expect(event).toBeDefined();
        return event;
      });
      if (outcome.reason) throw new Error(outcome.reason);
      const batches = host.get('ingestion', Batches);
      const inBatches = (await batches.readAll(Records, reviewId)).map(unpack);
      expect(inBatches).toHaveLength(outcome.batchCount);
      return {
        ...unpack(await batches.read(Snapshot, { reviewId })),
        unplanned: unpack(await batches.read(Unplanned, { reviewId })),
        doubtList: unpack(await batches.read(Doubts, { reviewId })),
        reviewId,
        inBatches,
        records: inBatches.flat(),
      };
    }

    return {
      id,
      add,
      tryImport,
      snapshot,
      undo: (number) => checked(client.undoImport({ workspace: id, number })),
      counts: () => client.getWorkspaceCounts({ workspace: id }),
      settings: async () => JSON.parse((await client.getSettings({ workspace: id })).settingsJson),
      push: (idempotencyKey, movements, source = '') =>
        checked(client.pushMovements({ workspace: id, idempotencyKey, movements, source })),
      /** The first site of the first part. */
      site: async () => (await snapshot({ history_start: '2026-01-01', as_of: '2026-12-31' })).records[0].sites[0],
    };
  }
  return running;
}
