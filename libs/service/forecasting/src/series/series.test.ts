import { ForecastingServiceDefinition } from '@sparewise/contracts';
import { forecast, studyAggregation, toPanel } from '@sparewise/engine-forecast';
import { RpcClients } from '@sparewise/platform-rpc';
import { startTestHost } from '@sparewise/platform-testing';
import { SeriesModule } from './series.module';

const series = [
  { id: 'seal', category: 'pumps', values: [0, 2, 0, 0, 1, 0, 3, 0, 0, 1, 0, 2, 0, 0, 40, 1, 0, 2] },
  { id: '__proto__', category: 'valves', values: [7, 9, 6, 8, 7, 5, 9, 8, 7, 6, 8, 9, 7, 8, 6, 7, 9, 8] },
];
let host;
let client;

beforeAll(async () => {
  host = await startTestHost([{ name: 'forecasting', module: SeriesModule, entities: [], migrations: [] }]);
  client = host.get('forecasting', RpcClients).of('forecasting', ForecastingServiceDefinition);
});
afterAll(() => host.stop());

test('a call with only series and a horizon gets the default forecast, with outliers flagged', async () => {
  const { forecasts } = await client.forecast({ series, horizon: 3, quantiles: [0.9] });
  expect(forecasts).toEqual(forecast(series, { horizon: 3, quantiles: [0.9] }));
  expect(forecasts.map(({ outliers }) => outliers)).toEqual([[14], []]);
});

test('SVR options and the aggregation level reach the engine', async () => {
  const svr = { kernel: 'polynomial', tuning: 'category', lags: 2 } as const;
  const { forecasts } = await client.forecast({ series, method: 'svr', horizon: 4, aggregationLevel: 2, svr });
  expect(forecasts).toEqual(forecast(series, { method: 'svr', horizon: 4, aggregation: 2, svr }));
  expect(forecasts[0]).toMatchObject({ method: 'svr', aggregationLevel: 2 });
});

test('the aggregation study comes back with a table for each category and part', async () => {
  const study = await client.studyAggregation({ series, method: 'sba', levels: [1, 3], by: 'part' });
  expect(study.levels).toEqual(studyAggregation(toPanel(series), { method: 'sba', levels: [1, 3] }).levels);
  expect(study.categories.map(({ name }) => name)).toEqual(['pumps', 'valves']);
  expect(study.parts.map(({ name }) => name)).toEqual(['seal', '__proto__']);
});

test.each([
  [{ method: 'crostn' }, 'invalid', /allowed: auto, moving-average/],
  [{ horizon: 0 }, 'invalid', /horizon must be a whole number/],
  [{ series: [{ id: 'seal', values: [1, NaN] }] }, 'invalid', /series seal: value 2/],
  [{ aggregationLevel: 2, aggregationBy: 'part' }, 'invalid', /not both/],
  [{ series: Array(6000).fill({ values: [1] }), horizon: 1000 }, 'too-large', /over the limit/],
])('a bad request is refused with its cause (%#)', async (change, kind, message) => {
  await expect(client.forecast({ series, horizon: 3, ...change })).rejects.toMatchObject({
    kind,
    message: expect.stringMatching(message),
  });
});
