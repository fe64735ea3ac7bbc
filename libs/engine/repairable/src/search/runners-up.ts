import type { PartModel } from './designs';
import { byFloor, type PartPlan, type PartPrices, PricedDesign } from './pricing';
import { type Buyer, statesOf } from './purchases';

/** With more units than this, one more or less hardly matters, and the search would be slow. */
const MOST_STATES = 300;

interface Draft extends PartPlan {
  /** So far, and with the cheapest ending. */
  price: number;
  outlook: number;
}

function cheapestOf(drafts: Draft[], count: number): Draft[] {
  return drafts.sort((a, b) => a.outlook - b.outlook).slice(0, count);
}

/** The design's cheapest plans below `ceiling`. A beam search is exact here, as each draft's best ending is known. */
function draftsOf(problem: PricedDesign, limits: { count: number; ceiling: number }): Draft[] {
  const { design } = problem;
  const counts = Array.from({ length: statesOf(problem) }, (_, units) => units);
  const orders = counts.map((units) => problem.weight * design.sourcing.costOf(units));
  const stages = design.stages.map((_, interval) => {
    const costs = new Float64Array(counts.length).fill(Infinity);
    problem.fill(interval, costs, problem.least[interval], costs.length);
    return costs;
  });
  const endings = [counts.map(() => 0)];
  for (const costs of stages.slice(1).reverse()) {
    const later = endings[0];
    endings.unshift(
      counts.map((from) => Math.min(...counts.slice(from).map((to) => orders[to - from] + costs[to] + later[to]))),
    );
  }
  const extend = (draft: Draft, interval: number): Draft[] => {
    const before = draft.bought.at(-1) ?? 0;
    return counts.slice(before).flatMap((bought) => {
      const least = draft.price + orders[bought - before] + stages[interval][bought];
      if (!(least + endings[interval][bought] < limits.ceiling)) return [];
      const charges = design.stages[interval].map((stage) => problem.chargeOf(stage, interval, bought));
      return charges.map((charge, assignment) => {
        const price = least + charge - Math.min(...charges);
        const outlook = price + endings[interval][bought];
        return {
          design,
          bought: [...draft.bought, bought],
          assignments: [...draft.assignments, assignment],
          price,
          outlook,
        };
      });
    });
  };
  return stages.reduce<Draft[]>(
    (drafts, _, interval) =>
      cheapestOf(
        drafts.flatMap((draft) => extend(draft, interval)),
        limits.count,
      ),
    [{ design, bought: [], assignments: [], price: 0, outlook: 0 }],
  );
}

/** The part's `count` cheapest plans at these prices. */
export function cheapestPlans(model: PartModel, prices: PartPrices, buyer: Buyer, count: number): PartPlan[] {
  const problems = model.designs
    .map((design) => new PricedDesign(model, design, prices))
    .filter((problem) => statesOf(problem) <= MOST_STATES);
  let best: Draft[] = [];
  for (const { problem, floor } of byFloor(problems, buyer)) {
    const ceiling = best[count - 1]?.outlook ?? Infinity;
    if (floor >= ceiling) break;
    best = cheapestOf([...best, ...draftsOf(problem, { count, ceiling })], count);
  }
  return best;
}
