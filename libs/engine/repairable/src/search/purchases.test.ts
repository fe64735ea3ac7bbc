import { seededRandom } from '@sparewise/engine-statistics';
import { Buyer, purchaseCost, type PurchaseProblem, statesOf } from './purchases';
import { Sourcing } from './sourcing';

/** Suppliers with tight capacities and limits, and other costs of any shape. */
function randomProblem(seed: number): PurchaseProblem & { others: number[][] } {
  const random = seededRandom(seed);
  const below = (end: number): number => Math.floor(random() * end);
  const sources = [10, 13, 25].map((landedCost) => ({
    offer: { supplier: '', part: '', price: landedCost, deliveryDays: 0, defectRate: random() / 10 },
    landedCost,
    days: 0,
    capacity: random() < 0.3 ? Infinity : 1 + below(5),
  }));
  const least = [0, 1, 2].map((interval) => below(4 * (interval + 1)) - 1);
  const others = least.map(() => Array.from({ length: 16 }, (_, bought) => below(40) - (seed % 12) * bought));
  return {
    sourcing: new Sourcing(undefined, sources, 0, 0.06),
    weight: 1.5,
    least,
    most: 15,
    others,
    fill: (interval, costs, first, states) => costs.set(others[interval].slice(first, states), first),
  };
}

it('buys as cheaply as trying every path does, and never below its floor', () => {
  const buyer = new Buyer();
  let feasible = 0;
  for (let seed = 1; seed <= 150; seed++) {
    const problem = randomProblem(seed);
    const costOf = (path: number[]): number =>
      path.reduce(
        (cost, bought, at) => (bought < problem.least[at] ? Infinity : cost + problem.others[at][bought]),
        problem.weight * purchaseCost(problem.sourcing, path),
      );
    let cheapest = Infinity;
    for (let third = 0; third < statesOf(problem); third++) {
      for (let second = 0; second <= third; second++)
        for (let first = 0; first <= second; first++) cheapest = Math.min(cheapest, costOf([first, second, third]));
    }
    const found = buyer.cheapest(problem);
    expect(found?.cost ?? Infinity).toBe(cheapest);
    if (!found) continue;
    feasible++;
    expect(costOf(found.bought)).toBe(cheapest);
    expect(buyer.floor(problem)).toBeLessThanOrEqual(cheapest + 1e-9);
  }
  expect(feasible).toBeGreaterThan(75);
});
