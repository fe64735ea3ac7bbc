import { Module } from '@nestjs/common';
import { eventType } from '@sparewise/contracts';
import { Config, Log } from '@sparewise/platform-core';
import { Database } from '@sparewise/platform-database';
import { Host } from '@sparewise/platform-host';
import { freePort } from '@sparewise/platform-postgres';
import { eventually, freshDatabase, publishFrom } from '@sparewise/platform-testing';
import { z } from 'zod';
import { KafkaTransport } from '.';
import { readTopic } from '../../../../tools/kafka/read-topic';
import { describeWithKafka, startOwnKafka } from '../../../../tools/kafka/test-kafka.fixture';
import { CuttingProxy } from '../../../../tools/stack/cutting-proxy';

@Module({})
class EmptyModule {}

const PRODUCE = 0;
const isProduce = (request: Buffer) => request.length > 6 && request.readInt16BE(4) === PRODUCE;
const log = Log.at('silent');

describeWithKafka('a broker whose replies get lost', () => {
  let broker, proxy: CuttingProxy, transport: KafkaTransport;
  const valuesOn = async (topic) => (await readTopic(`127.0.0.1:${proxy.port}`, topic)).map(({ value }) => value);

  beforeAll(async () => {
    const port = await freePort();
    proxy = await CuttingProxy.start(port);
    broker = await startOwnKafka({
      port,
      properties: { 'advertised.listeners': `PLAINTEXT://127.0.0.1:${proxy.port}` },
    });
  });
  beforeEach(() => {
    transport = new KafkaTransport({ KAFKA_BROKERS: `127.0.0.1:${proxy.port}`, KAFKA_PARTITIONS: '1' }, log);
  });
  afterEach(() => transport.close());
  afterAll(() => Promise.all([proxy.stop(), broker.remove()]));

  test('a different message after a rejected send is not taken for its duplicate', async () => {
    const send = (data) =>
      transport.send('direct', [{ id: data, source: 'test', time: '', topic: 'direct', key: 'k', data }]);
    await eventually(() => send('first'));
    proxy.cutReplyTo = isProduce;
    await expect(send('unacknowledged')).rejects.toThrow();
    proxy.cutReplyTo = () => false;
    await send('acknowledged');
    expect([...new Set(await valuesOn('direct'))]).toEqual(['first', 'unacknowledged', 'acknowledged']);
  });

  test('a dead broker behind a proxy, first in the list, keeps nobody from the others', async () => {
    const dead = await CuttingProxy.start(await freePort());
    const brokers = `127.0.0.1:${dead.port},127.0.0.1:${proxy.port}`;
    const around = new KafkaTransport({ KAFKA_BROKERS: brokers, KAFKA_PARTITIONS: '1' }, log);
    const delivered: string[] = [];
    try {
      await around.prepare(['around']);
      const deliver = async ({ data }) => void delivered.push(data);
      await around.subscribe({ group: 'around', topic: 'around', concurrency: 1, deliver });
      await around.send('around', [{ id: '1', source: 'test', time: '', topic: 'around', key: 'k', data: '"sent"' }]);
      await eventually(async () => expect(delivered).toEqual(['"sent"']));
    } finally {
      await around.close();
      await dead.stop();
    }
  });

  test('every event in the outbox reaches the topic, in order', async () => {
    const Numbered = eventType('numbered', z.number(), { key: () => 'k' });
    const config = new Config({ DATABASE_URL: await freshDatabase(), SPAREWISE_SERVICE_TOKEN: 'x'.repeat(16) });
    const host = await Host.start([{ name: 'policy', module: EmptyModule, entities: [], migrations: [] }], {
      config,
      log,
      transport,
    });
    const cutBefore = proxy.repliesCut;
    let sends = 0;
    proxy.cutReplyTo = (request) => isProduce(request) && ++sends % 4 !== 0;
    for (let number = 1; number <= 6; number++) {
      const seen = sends;
      await publishFrom(host, 'policy', Numbered, number);
      await eventually(() => expect(sends).toBeGreaterThan(seen));
    }
    await eventually(async () => expect(await host.get('policy', Database).query('SELECT FROM outbox')).toEqual([]));
    await host.stop();
    expect(proxy.repliesCut - cutBefore).toBeGreaterThan(3);
    expect([...new Set(await valuesOn('numbered'))]).toEqual(['1', '2', '3', '4', '5', '6']);
  });

  test('a backlog larger than the broker takes in one batch is sent in several', async () => {
    proxy.cutReplyTo = () => false;
    const messages = Array.from({ length: 30 }, (_, at) => ({
      id: `${at}`,
      source: 'test',
      time: '',
      topic: 'large',
      key: 'k',
      data: 'é'.repeat(50_000),
    }));
    await eventually(() => transport.send('large', messages));
    expect(
      new Set((await readTopic(`127.0.0.1:${proxy.port}`, 'large')).map(({ headers }) => headers.ce_id)).size,
    ).toBe(30);
  });
});
