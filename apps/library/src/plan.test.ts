import { generateCatalogue, writeCatalogue } from '@sparewise/generator';
import { plan } from '.';
import { readCsv, succeed, useScratch } from '../../cli/src/cli.fixture';

const at = useScratch();

test('the library sets the same policies as the command', async () => {
  const options = { seed: 3, parts: 30, sites: 3, settings: { import: { measure_lead_times: false } } };
  const { parts, context } = generateCatalogue(options);
  await writeCatalogue(at('input'), options);
  await succeed(['plan', at('input'), '--out', at('out'), '--strategy', 'sp-lace']);
  const { policies } = plan(parts, { ...context.settings, strategy: 'sp-lace' }, context.sites);
  const rows = policies.map(({ part, site, rule }) => [
    part,
    site,
    String(rule.reorderPoint ?? ''),
    String(rule.orderQuantity ?? ''),
  ]);
  expect(rows).toEqual(
    readCsv(at('out', 'policies.csv')).map((row) => [row.part, row.site, row.reorder_point, row.order_quantity]),
  );
});

test('usage out of order is refused', () => {
  const sites = [{ site: 'A', terms: { unitCost: 1, leadTimeDays: 1 }, usage: { days: [9, 3], quantities: [1, 1] } }];
  expect(() => plan([{ part: 'P', centralSite: 'A', sites }])).toThrow('Part P at A');
});
