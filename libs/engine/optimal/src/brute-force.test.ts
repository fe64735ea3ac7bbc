import { BUY_ON_DEMAND, type ForecastPart, type StockRule } from '@sparewise/domain';
import { assessRules } from '@sparewise/engine-demand-model';
import { seededRandom } from '@sparewise/engine-statistics';
import { type Catalogue, forecastAll, mapSites, plainCatalogue, plan } from './optimal.fixture';

/** Filled lines and cost, each a year. */
type Point = [number, number];

function smallCatalogue(seed: number, parts: number, sites: number): Catalogue {
  const random = seededRandom(seed);
  const generated = plainCatalogue({ seed, parts, sites });
  const { historyStart } = generated.context;
  const terms = generated.parts.map(() => ({ unitCost: 80 + 600 * random(), leadTimeDays: Math.round(90 * random()) }));
  const records = mapSites(generated.parts, (_, part) => {
    const days = Array.from(
      { length: Math.ceil((16 / sites) * random()) },
      () => historyStart + Math.floor(1460 * random()),
    );
    return {
      terms: terms[part],
      usage: { days: days.sort((a, b) => a - b), quantities: days.map(() => (random() < 0.7 ? 1 : 2)) },
    };
  });
  return forecastAll(records, generated.context);
}

function everyRule(most: number, mostLot: number): StockRule[] {
  const rules: StockRule[] = [BUY_ON_DEMAND];
  for (let reorderPoint = 0; reorderPoint <= most; reorderPoint++) {
    for (let orderQuantity = 1; orderQuantity <= mostLot; orderQuantity++)
      rules.push({ stocked: true, reorderPoint, orderQuantity });
  }
  return rules;
}

function pointOf(part: ForecastPart, rules: StockRule[], { context }: Catalogue): Point {
  return assessRules(part, rules, context).reduce<Point>(
    ([filled, cost], outlook, at) => {
      const rule = rules[at];
      const transfers = !rule.stocked && rule.suppliedFrom ? 10 * outlook.linesPerYear : 0;
      const holding = 0.2 * part.sites[at].terms.unitCost * outlook.averageStock;
      return [
        filled + outlook.linesPerYear * outlook.lineFill,
        cost + holding + 25 * outlook.ordersPerYear + transfers,
      ];
    },
    [0, 0],
  );
}

function unbeaten(points: Point[]): Point[] {
  let least = Infinity;
  return points.sort((a, b) => b[0] - a[0]).filter(([, cost]) => cost < least && (least = cost) >= 0);
}

/** Every combination of the parts' options, less those that another beats on both counts. */
function everyPlan(catalogue: Catalogue, optionsOf: (part: ForecastPart) => StockRule[][]): Point[] {
  return catalogue.parts.reduce<Point[]>(
    (plans, part) => {
      const points = unbeaten(optionsOf(part).map((rules) => pointOf(part, rules, catalogue)));
      return unbeaten(
        plans.flatMap(([filled, cost]) => points.map(([more, dearer]): Point => [filled + more, cost + dearer])),
      );
    },
    [[0, 0]],
  );
}

function expectUnbeaten(catalogue: Catalogue, plans: Point[]) {
  for (const service_level of [0.7, 0.9, 0.97]) {
    const found = plan(catalogue, { service_level });
    const filled = found.total((row) => row.linesPerYear * row.lineFill);
    const cheapest = Math.min(...plans.filter(([lines]) => lines >= filled - 1e-9).map(([, cost]) => cost));
    expect(found.fill()).toBeGreaterThanOrEqual(service_level);
    expect(found.yearlyCost / cheapest).toBeGreaterThan(0.9999);
    expect(found.yearlyCost / cheapest).toBeLessThan(1.005);
  }
}

describe('against brute force', () => {
  it.each([1, 2, 3, 4])('no plan fills as much for less (catalogue %d)', (seed) => {
    const catalogue = smallCatalogue(seed, 5, 1);
    expectUnbeaten(
      catalogue,
      everyPlan(catalogue, () => everyRule(14, 8).map((rule) => [rule])),
    );
  });

  it.each([5, 6])('nor does any choice between local and central stock (catalogue %d)', (seed) => {
    const catalogue = smallCatalogue(seed, 3, 2);
    const plans = everyPlan(catalogue, ({ sites, centralSite }) => {
      const rules = everyRule(8, 4);
      const pairs = rules.flatMap((central) =>
        [...rules, ...(central.stocked ? [{ stocked: false as const, suppliedFrom: centralSite }] : [])].map(
          (branch) => [central, branch],
        ),
      );
      return sites[0].site === centralSite ? pairs : pairs.map((pair) => pair.toReversed());
    });
    expectUnbeaten(catalogue, plans);
  });

  it('a part with its own target gets the cheapest rule that meets it', () => {
    const catalogue = smallCatalogue(7, 6, 1);
    const parts = mapSites(catalogue.parts, ({ terms }) => ({ terms: { ...terms, serviceLevel: 0.85 } }));
    plan({ ...catalogue, parts }).rules.forEach((rules, at) => {
      const needed = 0.85 * parts[at].forecast.model.sites[0].withdrawalsPerYear;
      const meeting = everyRule(14, 8)
        .map((rule) => pointOf(parts[at], [rule], catalogue))
        .filter(([filled]) => filled >= needed);
      const [filled, cost] = pointOf(parts[at], rules, catalogue);
      expect(filled).toBeGreaterThanOrEqual(needed);
      expect(cost).toBeCloseTo(Math.min(...meeting.map((point) => point[1])), 6);
    });
  });
});
