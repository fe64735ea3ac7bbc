import { Controller, Module } from '@nestjs/common';
import { Ctx, EventPattern, GrpcMethod } from '@nestjs/microservices';
import {
  batchKind,
  BatchServiceDefinition,
  eventType,
  HealthDefinition,
  PolicyServiceDefinition,
} from '@sparewise/contracts';
import { Refusal } from '@sparewise/domain';
import { Database } from '@sparewise/platform-database';
import { RpcClients } from '@sparewise/platform-rpc';
import { packCompact } from '@sparewise/platform-runtime';
import { eventually, publishFrom, startTestHost } from '@sparewise/platform-testing';
import { createChannel, createClient, Status } from 'nice-grpc';
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { inflateRawSync } from 'node:zlib';
import { z } from 'zod';
import { Batches } from './batches';

const Rung = eventType('test.rung', z.object({}), { key: () => 'k' });
const stream = { made: 0, closed: false };
const steps = [];

@Controller()
class Examples {
  @GrpcMethod('PolicyService')
  async *readPolicies() {
    try {
      for (; ; stream.made++) yield { items: [{ reason: 'x'.repeat(100_000) }] };
    } finally {
      stream.closed = true;
    }
  }

  @GrpcMethod('PolicyService')
  listPolicyChanges({ part }) {
    throw part ? new Refusal('not-found', part) : new Error('broken');
  }

  @EventPattern(Rung)
  async first(@Ctx() { transaction }) {
    await sleep(30);
    steps.push(transaction);
  }

  @EventPattern(Rung)
  second(@Ctx() { transaction }) {
    steps.push(steps[0] === transaction);
  }
}

/** The rest of the service, which these tests never call. */
for (const name of Object.keys(PolicyServiceDefinition.methods).filter((method) => !(method in Examples.prototype))) {
  Examples.prototype[name] = () => ({});
  GrpcMethod('PolicyService')(Examples.prototype, name, Object.getOwnPropertyDescriptor(Examples.prototype, name));
}

const serviceOf = (controller) => {
  @Module({ controllers: [controller] })
  class ExampleModule {}
  return { name: 'policy' as const, module: ExampleModule, entities: [], migrations: [] };
};

let host, client, stranger;
beforeAll(async () => {
  host = await startTestHost([serviceOf(Examples)], { SPAREWISE_LOG_LEVEL: 'silent' });
  client = host.get('policy', RpcClients).of('policy', PolicyServiceDefinition);
  stranger = createChannel(host.shared.config.addresses.policy);
});
afterAll(() => (stranger.close(), host.stop()));

test('a stream is made no faster than it is read, and ends with its reader', async () => {
  const reader = client.readPolicies({})[Symbol.asyncIterator]();
  await reader.next();
  await sleep(500);
  expect(stream.made).toBeLessThan(100);
  await reader.return();
  await eventually(() => expect(stream.closed).toBe(true));
});

test('a refusal reaches the caller as one, and another failure with its message', async () => {
  await expect(client.listPolicyChanges({ part: 'No A' })).rejects.toMatchObject({
    kind: 'not-found',
    message: 'No A',
  });
  await expect(client.listPolicyChanges({})).rejects.toMatchObject({ code: Status.INTERNAL, details: 'broken' });
});

test('only the health service answers without the token', async () => {
  const health = createClient(HealthDefinition, stranger);
  for (const service of ['', BatchServiceDefinition.fullName])
    expect(await health.check({ service })).toEqual({ status: 1 });
  await expect(health.check({ service: 'other.Service' })).rejects.toMatchObject({ code: Status.NOT_FOUND });
  const watch = health.watch({})[Symbol.asyncIterator]();
  expect((await watch.next()).value).toEqual({ status: 1 });
  await watch.return();
  const batches = createClient(BatchServiceDefinition, stranger).readBatches({});
  await expect(batches[Symbol.asyncIterator]().next()).rejects.toMatchObject({ code: Status.UNAUTHENTICATED });
});

test('an outside caller gets every batch in order as deflated JSON, however it is stored', async () => {
  const [kind, reviewId] = [batchKind<object[]>('policy', 'examples'), randomUUID()];
  const values = Array.from({ length: 16 }, (_, batch) => [{ part: `P${batch}`, share: batch / 7 }]);
  await host.get('policy', Database).transaction(async (transaction) => {
    for (const [batch, value] of values.entries())
      await host.get('policy', Batches).save(transaction, kind, { reviewId, batch }, packCompact(value));
  });
  const read = [];
  const outside = host.get('policy', RpcClients).of('policy', BatchServiceDefinition);
  for await (const { data } of outside.readBatches({ reviewId, kind: kind.name }))
    read.push(JSON.parse(inflateRawSync(data).toString()));
  expect(read).toEqual(values);
});

test('two handlers of one event run in turn, in one transaction', async () => {
  await publishFrom(host, 'policy', Rung, {});
  await eventually(() => expect(steps).toHaveLength(2));
  expect(steps[1]).toBe(true);
});

test('a service with a method left out does not start', async () => {
  @Controller()
  class Half {
    @GrpcMethod('PolicyService')
    listPolicyChanges() {}
  }
  await expect(startTestHost([serviceOf(Half)])).rejects.toThrow("No controller has @GrpcMethod('PolicyService') for");
});
