import { classifyFile } from './classify';
import { readMapping, resolveMapping } from './mapping';
import { fileOf, read } from './reading.fixture';
import { readSettings } from './settings-file';

const settings = (text: string | Buffer) => readSettings(fileOf(text, 'settings.yaml'));
const mappingOf = (text: string) => readMapping(fileOf(text, 'mapping.yaml'));

describe('settings.yaml', () => {
  it('takes values as people type them', async () => {
    const text =
      '\ufeffas_of: 31.12.2025\r\nholding_rate: 0,2\r\nservice_level: 97%\r\ncurrency:\r\nimport:\r\n\tskip_rejected: yes\r\n';
    expect(await settings(Buffer.from(text, 'utf16le'))).toEqual({
      as_of: '2025-12-31',
      holding_rate: 0.2,
      service_level: 0.97,
      import: { skip_rejected: true },
    });
    expect(await settings('as_of: 1 Jan 2026')).toEqual({ as_of: '2026-01-01' });
    expect(await settings('# nothing yet\n')).toEqual({});
  });

  it.each([
    ['currency: EUR\nservice_level: 95\n', 'line 2: service_level: must be below 1'],
    ['\n\nimport:\n  date_ordr: dmy\n', 'line 4: unknown setting import.date_ordr (known: date_order'],
    ['as_of: 01/02/2026\n', 'line 1: as_of: must be a date'],
    ['as_of: 2026-02\n', 'line 1: as_of: must be a date'],
    ['order_cost: 1,250\n', 'line 1: order_cost'],
    ['order_cost: 1\norder_cost: 2\n', 'line 2: Map keys must be unique'],
  ])('refuses %j', (text, message) => expect(settings(text)).rejects.toThrow(`settings.yaml ${message}`));
});

describe('mapping.yaml', () => {
  it.each([
    ['files:\n  - match: a\n    colums: {}\n', 'line 3: files.0.colums: is not known'],
    ['columns:\n  part: A\n  qty: B\n', 'line 3: columns.qty: is not a field'],
    ['movement_types:\n  Z21: demand\n', 'line 2: movement_types.Z21'],
    ['layout: oracle\n', 'line 1: layout: is not a layout'],
  ])('refuses %j', (text, message) => expect(mappingOf(text)).rejects.toThrow(`mapping.yaml ${message}`));

  it('lays the entries that match over the top level, and keeps zeros in codes', async () => {
    const mapping = await mappingOf(
      'constants: {site: 0001}\ncolumns: {part: Nr, id: null}\nfiles:\n  - {match: "EX*.c?v", columns: {quantity: "#4"}}\n  - {match: other*, sign: negative}\n',
    );
    expect((await read('date,Nr,qty,qty,id\n1970-01-02,A,1,2,9\n', { mapping })).movements).toEqual([
      { day: 1, part: 'A', site: '0001', type: 'issue', quantity: 2 },
    ]);
  });

  it('insists on a column that was named for this file', async () => {
    const mapping = resolveMapping({ files: [{ match: 'export.csv', columns: { quantity: 'Used' } }] });
    await expect(read('date,part,qty\n', { mapping })).rejects.toThrow('no column "Used"');
  });

  it('can name a layout and translate criticalities', async () => {
    const mapping = resolveMapping({ layout: 'parts', criticalities: { 1: 'vital' } });
    expect((await read('date,part,qty,criticality\n2025-01-01,A,1,1\n', { mapping })).parts).toMatchObject([
      { criticality: 'vital' },
    ]);
  });
});

it.each([
  ['README.md', 'date,part,quantity\n', 'ignored'],
  ['._movements.csv', '', 'ignored'],
  ['~$usage.xlsx', '', 'ignored'],
  ['shelf.JPG', '', 'ignored'],
  ['notes.txt', 'Exported in May, by stores.\nAsk before deleting.\n', 'ignored'],
  ['summary.json', '{}', 'ignored'],
  ['changes (1).csv', 'part,site,description,reorder_point_before,reorder_point_after\n', 'ignored'],
  ['moves.csv', 'part,from,to,quantity,value,cause,reason\n', 'ignored'],
  ['unplanned.csv', 'part,site,cause\n', 'ignored'],
  ['pipeline.yml', 'jobs: []\n', 'ignored'],
  ['Settings.yml', '', 'settings'],
  ['plant-a.yaml', 'as_of: 2025-12-31\n', 'settings'],
  ['columns.yaml', 'files: []\n', 'mapping'],
  ['moves.csv', 'date,part,site,quantity,cause\n', 'table'],
  ['usage.txt', 'Wann\tWas\tWieviel\n1\t2\t3\n', 'table'],
  ['movements.csv', '', 'table'],
  ['EXPORT.XLSX', 'PK\x03\x04', 'table'],
])('takes %s for what it is', async (name, text, role) =>
  expect((await classifyFile(fileOf(text, name))).role).toBe(role),
);
