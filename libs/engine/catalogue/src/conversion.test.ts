import { assemble, movement, priced } from './catalogue.fixture';

test('cross-references bring two ERPs’ names together, each for its own source', () => {
  const { records, at } = assemble({
    crossReferences: [
      { kind: 'part', source: 'sap', from: '100', to: 'SEAL' },
      { kind: 'site', from: '1000', to: 'North' },
    ],
    parts: [priced('SEAL'), priced('100')],
    movements: [
      movement('2026-01-01', '100', 2, { source: 'sap', site: '1000' }),
      movement('2026-01-02', 'SEAL', 3, { site: 'North' }),
      movement('2026-01-03', '100', 4, { site: 'North' }),
    ],
  });
  expect([...records.keys()].sort()).toEqual(['100', 'SEAL']);
  expect(at('SEAL', 'North').usage.quantities).toEqual([2, 3]);
  expect(at('100', 'North').usage.quantities).toEqual([4]);
});

test('movements are converted to the part’s unit by its own factor, a standard one or a general one', () => {
  const issue = (day, unit) => movement(`2026-01-0${day}`, 'A', 2, { unit });
  const { at } = assemble({
    parts: [priced('A', { unit: 'EA' })],
    units: [
      { unit: 'box', factor: 10 },
      { part: 'A', unit: 'BOX', factor: 25 },
      { unit: 'SET', factor: 4 },
    ],
    movements: [issue(1, 'Box'), issue(2, 'Dozens'), issue(3, 'set'), issue(4, 'ST'), issue(5, undefined)],
  });
  expect(at('A').usage.quantities).toEqual([50, 24, 8, 2, 2]);
});

test('a unit with no factor is never added to another', () => {
  const movements = [movement('2026-01-01', 'A', 2, { unit: 'm' }), movement('2026-01-02', 'A', 1, { unit: 'roll' })];
  expect(assemble({ parts: [priced('A')], movements }).unplanned).toMatchObject([
    { part: 'A', cause: 'no factor from roll to m: add it to a units file' },
  ]);
});

test('a source that keeps a part in boxes and dollars has its price, stock and policy converted', () => {
  const { at } = assemble({
    settings: { currency: 'EUR', import: { exchange_rates: { usd: 0.5 } } },
    units: [{ unit: 'BOX', factor: 10 }],
    parts: [
      priced('A', { unit: 'EA', currency: '€' }),
      priced('A', { erp: 'us', site: 'Ohio', unit: 'BOX', currency: 'USD', unitCost: 60, orderCost: 40, packSize: 2 }),
    ],
    stock: [{ erp: 'us', part: 'A', site: 'Ohio', onHand: 3, onOrder: 0, reserved: 0 }],
    policies: [{ erp: 'us', part: 'A', site: 'Ohio', rule: { stocked: true, reorderPoint: 1, orderQuantity: 4 } }],
  });
  expect(at('A', 'Ohio')).toMatchObject({
    terms: { unitCost: 3, orderCost: 20, packSize: 20 },
    stock: { onHand: 30 },
    today: { reorderPoint: 10, orderQuantity: 40 },
  });
});

test('a price in a currency with no rate leaves the part unplanned', () => {
  const { unplanned } = assemble({ settings: { currency: 'EUR' }, parts: [priced('A', { currency: 'CHF' })] });
  expect(unplanned).toMatchObject([{ cause: 'no exchange rate for CHF: add it under import.exchange_rates' }]);
});

test('prices in two currencies are refused until the settings name one', () => {
  const parts = [priced('A', { currency: 'EUR' }), priced('B', { currency: 'USD' })];
  expect(() => assemble({ parts })).toThrow(/Prices are in EUR and USD.*setting currency/);
});
