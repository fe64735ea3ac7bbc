import { drawNormal, logGamma, type Random } from '@sparewise/engine-statistics';

/** Monthly failures of a part, by category: Table 1 of Babaveisi et al. (2023). The least is 0 in each. */
export const CATEGORIES = [
  { name: 'pumps', item: 'Pump cartridge', mean: 7.12, deviation: 4.29, most: 15 },
  { name: 'valves', item: 'Control valve', mean: 8.15, deviation: 4.52, most: 25 },
  { name: 'motors', item: 'Electric motor', mean: 7.97, deviation: 4.64, most: 19 },
  { name: 'instruments', item: 'Transmitter', mean: 7.4, deviation: 5.14, most: 24 },
] as const;
export type Category = (typeof CATEGORIES)[number];

export const MONTHS = 25;

/** The cumulative beta-binomial distribution on 0..most with the category's mean and deviation. */
function cumulativeShares({ mean, deviation, most }: Category): number[] {
  const share = mean / most;
  const correlation = (deviation ** 2 / (mean * (1 - share)) - 1) / (most - 1);
  const [a, b] = [share, 1 - share].map((side) => side * (1 / correlation - 1));
  const logBeta = (x: number, y: number): number => logGamma(x) + logGamma(y) - logGamma(x + y);
  let total = 0;
  return Array.from({ length: most + 1 }, (_, count) => {
    const ways = -Math.log(most + 1) - logBeta(count + 1, most - count + 1);
    return (total += Math.exp(ways + logBeta(count + a, most - count + b) - logBeta(a, b)));
  });
}

/**
 * Each part's failures by month. A part has its own level, trend and season; the months of the whole category are then
 * ranked and given counts from the category's distribution, so that together they have its statistics.
 */
export function monthlyFailures(random: Random, category: Category, parts: number): number[][] {
  const months = Array.from({ length: parts }, (_, part) => {
    const [level, trend, phase] = [0.55 * drawNormal(random), 0.015 * drawNormal(random), 2 * random()];
    return Array.from({ length: MONTHS }, (__, month) => {
      const season = 0.3 * Math.sin((month * Math.PI) / 6 + phase);
      return { part, month, strain: level + trend * (month - 12) + season + 0.75 * drawNormal(random) };
    });
  }).flat();
  const shares = cumulativeShares(category);
  const counts = Array.from({ length: parts }, () => new Array<number>(MONTHS).fill(0));
  months.sort((a, b) => a.strain - b.strain);
  months.forEach(({ part, month }, rank) => {
    const count = shares.findIndex((share) => share >= (rank + 0.5) / months.length);
    counts[part][month] = rank === 0 ? 0 : rank === months.length - 1 ? category.most : count;
  });
  return counts;
}
