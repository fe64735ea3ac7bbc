import { FailureHistory } from '@sparewise/engine-repairable';
import { mean, standardDeviation } from '@sparewise/engine-statistics';
import { packagePath } from '@sparewise/platform-runtime';
import { readFileSync } from 'node:fs';
import { CATEGORIES } from './failures';
import { networkFiles } from './folder';
import { generateOilfield } from './oilfield';

describe('the generated oilfield', () => {
  const network = generateOilfield();
  const history = new FailureHistory(network);

  it('has the size of the paper’s case', () => {
    const count = (...kinds) => network.nodes.filter(({ kind }) => kinds.includes(kind)).length;
    expect([count('central'), count('local'), count('in-house', 'contract'), count('base')]).toEqual([3, 6, 3, 10]);
    expect([history.series.length, history.months]).toEqual([200, 25]);
  });

  it.each(CATEGORIES)('has the paper’s statistics for $name', (category) => {
    const months = history.series.filter((series) => series.category === category.name).flatMap(({ values }) => values);
    expect(mean(months)).toBeCloseTo(category.mean, 1);
    expect(standardDeviation(months)).toBeCloseTo(category.deviation, 1);
    expect([Math.min(...months), Math.max(...months)]).toEqual([0, category.most]);
  });

  it('is what examples/oilfield holds', () => {
    const differing = Object.entries(networkFiles(network)).filter(
      ([name, text]) => readFileSync(packagePath('examples', 'oilfield', name), 'utf8') !== text,
    );
    expect(differing.map(([name]) => name)).toEqual([]);
  });
});
