import { resolveSettings } from '@sparewise/domain';
import { parse } from 'csv-parse/sync';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { matrix } from '.';
import { contextOf, drawn, partOf, plan, testStrategyContract } from '../../sp-lace/src/parts.fixture';
import { CLASS_GRID, OWN_CELLS, PAPER_CELLS } from './cells';

testStrategyContract(matrix);

const planOne = (terms, sites, options = {}) =>
  plan(matrix, [partOf('P', terms, sites)], contextOf({ matrix: options }));
const ONE = { stocked: true, reorderPoint: 0, orderQuantity: 1 };
const FROM_CENTRE = { stocked: false, suppliedFrom: 'MAIN' };
const FOR_22_A_YEAR = { stocked: true, reorderPoint: 4, orderQuantity: 10 };

test('the shipped matrix.csv is the built-in table, covers every cell and marks the paper’s', () => {
  const rows = parse(readFileSync(join(__dirname, '../../../../examples/matrix/matrix.csv')), { columns: true });
  const from = (source) =>
    Object.fromEntries(rows.filter((row) => row.source === source).map(({ cell, deployment }) => [cell, deployment]));
  expect([from('paper'), from('sparewise')]).toEqual([PAPER_CELLS, OWN_CELLS]);
  const { cells } = resolveSettings({ matrix: { cells: rows } }).matrix;
  expect(cells.map(({ cell }) => cell)).toEqual(CLASS_GRID.cells.flat().flatMap(({ classes }) => classes));
});

test.each([
  ['none', { stocked: false }, { stocked: false }],
  ['central_one', FROM_CENTRE, ONE],
  ['central', FROM_CENTRE, { stocked: true, reorderPoint: 6, orderQuantity: 15 }],
  ['local_one', ONE, ONE],
  ['local_one_central', ONE, FOR_22_A_YEAR],
  ['local', FOR_22_A_YEAR, FOR_22_A_YEAR],
])('the deployment %s sets the branch and the centre', (deployment, branch, centre) => {
  const { at } = planOne(
    { criticality: 'vital' },
    { EAST: drawn(22), MAIN: drawn(22) },
    { cells: [{ cell: 'MXV', deployment }] },
  );
  expect([at('P', 'EAST').rule, at('P').rule]).toEqual([branch, centre]);
});

test('the centre stocks for a branch even where its own cell keeps nothing', () => {
  const { at } = planOne({ criticality: 'desirable' }, { EAST: drawn(22), MAIN: drawn(0) });
  expect([at('P', 'EAST').class, at('P').class, at('P').rule]).toEqual(['MXD', 'MZD', FOR_22_A_YEAR]);
});

test('variation ranks steady, varying and erratic demand', () => {
  const classes = [12, 3, 1, 0].map((count) => planOne({ criticality: 'vital' }, { MAIN: drawn(count) }).at('P').class);
  expect(classes).toEqual(['MXV', 'MYV', 'MZV', 'MZV']);
});

test('the rows of the table are read as people type them, and wrong ones are refused', () => {
  const read = (...cells) => resolveSettings({ matrix: { cells } }).matrix.cells;
  expect(read({ cell: ' hxv', deployment: 'Local one', note: 'ours' })).toEqual([
    { cell: 'HXV', deployment: 'local_one' },
  ]);
  expect(() => read({ cell: 'HAV', deployment: 'local' })).toThrow('such as HXV');
  expect(() => read({ cell: 'HXV', deployment: 'far' })).toThrow('must be one of none');
  expect(() => read({ cell: 'HXV', deployment: 'none' }, { cell: 'hxv', deployment: 'local' })).toThrow(
    'both none and local',
  );
});

describe('criticality by AHP', () => {
  const comparisons = [{ more: 'safety', less: 'downtime', times: 3 }];
  const scored = (attributes, terms = {}) => planOne({ attributes, ...terms }, { MAIN: drawn(12) }, { comparisons });

  test('is the weighted mean of the marks, unless it is given', () => {
    expect(scored({ safety: 'vital', downtime: '1' }).at('P')).toMatchObject({
      class: 'MXV',
      details: { criticality_score: 2.5 },
    });
    expect(scored({ safety: 'D', downtime: '3' }).at('P').class).toBe('MXD');
    expect(scored({ safety: '3' }, { criticality: 'essential' }).at('P').class).toBe('MXE');
  });

  test('reports its weights, its consistency and criteria without marks', () => {
    const notes = scored({ downtime: '3' }).notes.join('\n');
    expect(notes).toContain('safety 75%, downtime 25%. The consistency ratio is 0.000');
    expect(notes).toContain('No part has a mark in the column safety');
  });

  test('refuses a mark off the scale', () => {
    expect(() => scored({ safety: '7' })).toThrow('part P: safety is "7"');
  });
});

test('a part without any criticality is planned on the default, and the findings say so', () => {
  const { at, notes } = planOne({}, { MAIN: drawn(12) });
  expect(at('P').class).toBe('MXE');
  expect(notes.at(-1)).toMatch(/^1 of 1 parts have no criticality.*taken as essential/);
});
