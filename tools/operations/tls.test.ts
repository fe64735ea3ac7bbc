import { Module } from '@nestjs/common';
import { DeadLetterServiceDefinition } from '@sparewise/contracts';
import { LocalTransport } from '@sparewise/platform-bus';
import { Config, isOutage, Log } from '@sparewise/platform-core';
import { Database } from '@sparewise/platform-database';
import { Host } from '@sparewise/platform-host';
import { freePort, startPostgres } from '@sparewise/platform-postgres';
import { RpcClients } from '@sparewise/platform-rpc';
import { packagePath } from '@sparewise/platform-runtime';
import { freshDatabase, startTestHost } from '@sparewise/platform-testing';
import { forecastingService } from '@sparewise/service-forecasting';
import { ChannelCredentials, createChannel, createClient, Metadata, Status } from 'nice-grpc';
import { chownSync, copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { serverAccount } from '../../libs/platform/postgres/src/account';
import { useCertificates } from './certificates.fixture';
import { pythonWith, run, testWithPython } from './python.fixture';

const { folder, authority, localhost, stranger } = useCertificates();

describe('a PostgreSQL that insists on TLS', () => {
  @Module({})
  class EmptyModule {}

  let postgres;
  const start = (query: string, host = 'localhost') =>
    startTestHost([{ name: 'costing', module: EmptyModule, entities: [], migrations: [] }], {
      DATABASE_URL: postgres.url.replace('127.0.0.1', host) + query,
    });

  beforeAll(async () => {
    const [hba, key, account] = [join(folder, 'hba.conf'), join(folder, 'postgres.key'), serverAccount()];
    writeFileSync(hba, 'hostssl all all 127.0.0.1/32 scram-sha-256\n');
    copyFileSync(localhost.key, key);
    if (account) chownSync(key, account.uid, account.gid);
    postgres = await startPostgres({
      settings: { ssl: 'on', ssl_cert_file: localhost.certificate, ssl_key_file: key, hba_file: hba },
    });
  });
  afterAll(() => postgres.stop());

  test('is reached when its certificate verifies', async () => {
    const host = await start(`?sslmode=verify-full&sslrootcert=${authority}`);
    const rows = await host.get('costing', Database).query('SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()');
    await host.stop();
    expect(rows).toEqual([{ ssl: true }]);
  });

  test.each([
    ['without TLS', '', 'localhost', /no encryption/],
    ['under another authority', `?sslmode=verify-full&sslrootcert=${stranger.certificate}`, 'localhost', /certificate/],
  ])('is not reached %s, and that is no outage to wait for', async (_, query, host, message) => {
    const error = await start(query, host).catch((thrown) => thrown);
    expect(error.message).toMatch(message);
    expect(isOutage(error)).toBe(false);
  });
});

describe('gRPC over TLS', () => {
  const token = 'the-token-of-the-services';
  let host: Host, port: number, environment;

  const call = async (trusted: string | undefined, { bearer = token, name = 'localhost' } = {}) => {
    const credentials = trusted ? ChannelCredentials.createSsl(readFileSync(trusted)) : undefined;
    const options = { 'grpc.enable_http_proxy': 0, 'grpc.ssl_target_name_override': name };
    const channel = createChannel(`127.0.0.1:${port}`, credentials, options);
    return createClient(DeadLetterServiceDefinition, channel)
      .listDeadLetters({}, { metadata: Metadata({ authorization: `Bearer ${bearer}` }) })
      .finally(() => channel.close());
  };

  beforeAll(async () => {
    port = await freePort();
    environment = {
      DATABASE_URL: await freshDatabase(),
      SPAREWISE_SERVICE_TOKEN: token,
      SPAREWISE_GRPC_LISTEN: `127.0.0.1:${port}`,
      SPAREWISE_FORECASTING_ADDRESS: `localhost:${port}`,
      SPAREWISE_GRPC_CERT_FILE: localhost.certificate,
      SPAREWISE_GRPC_KEY_FILE: localhost.key,
      SPAREWISE_GRPC_CA_FILE: authority,
    };
    const shared = { config: new Config(environment), log: Log.at('silent'), transport: new LocalTransport() };
    host = await Host.start([forecastingService], shared);
  });
  afterAll(() => host.stop());

  test('joins the services, and serves an outside caller with the token', async () => {
    const client = host.get('forecasting', RpcClients).of('forecasting', DeadLetterServiceDefinition);
    expect(await client.listDeadLetters({})).toEqual({ deadLetters: [] });
    expect(await call(authority)).toEqual({ deadLetters: [] });
  });

  test('fails without TLS, under another authority or name, and with a wrong token', async () => {
    await expect(call(undefined)).rejects.toMatchObject({ code: Status.UNAVAILABLE });
    await expect(call(stranger.certificate)).rejects.toThrow(/certificate/);
    await expect(call(authority, { name: 'elsewhere' })).rejects.toThrow(/altnames/);
    await expect(call(authority, { bearer: 'wrong' })).rejects.toMatchObject({ code: Status.UNAUTHENTICATED });
  });

  test.each([
    [{ SPAREWISE_GRPC_KEY_FILE: '' }, /CERT_FILE: goes together with SPAREWISE_GRPC_KEY_FILE/],
    [{ SPAREWISE_GRPC_CERT_FILE: '', SPAREWISE_GRPC_KEY_FILE: '' }, /CA_FILE: needs/],
    [{ SPAREWISE_GRPC_CA_FILE: 'missing.crt' }, /CA_FILE: ENOENT/],
    [{ SPAREWISE_GRPC_CA_FILE: packagePath('LICENSE') }, /not in PEM format/],
  ])('is not half set up by %j', (change, message) => {
    expect(() => new Config({ ...environment, ...change })).toThrow(message);
  });

  testWithPython(
    'serves the Python example',
    async () => {
      const example = (file: string) => packagePath('examples', 'subscribers', file);
      const python = await pythonWith(example('requirements.txt'));
      const forecast = (change = {}) =>
        run(python, [example('forecast.py'), `localhost:${port}`], { env: { ...environment, ...change } });
      // The means of the example's twelve months are 8/12 and 66/12.
      expect((await forecast()).stdout).toMatch(/^seal: 0\.67 a month.*\nfilter: 5\.50 a month, 95% quantile \d/);
      await expect(forecast({ SPAREWISE_SERVICE_TOKEN: 'wrong' })).rejects.toThrow('UNAUTHENTICATED');
    },
    300_000,
  );
});
