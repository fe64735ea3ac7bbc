import type { CataloguePerformance, Evaluation, PlanContext, SiteTotal, ValuedList, Verdict } from '@sparewise/domain';
import { sum } from '@sparewise/engine-statistics';
import { reviewCost } from './review-cost';
import { fillRate, roundMoney } from './rounding';
import { costBasis, type RunningCost, sumRunningCosts, yearlyCostOf } from './running-cost';
import { anchorSensitivity } from './studies/sensitivity';
import type { Studies } from './studies/studies';
import { type SiteTally, type Tally, TallyBuilder } from './tally';

/** A difference in line fill below this is not worth a word in the verdict. */
const NOTABLE_FILL = 0.01;

/** The review as a whole, from its batches' tallies in order. */
export function evaluate(tallies: Iterable<Tally>, studies: Studies, { settings }: PlanContext): Evaluation {
  const builder = new TallyBuilder();
  for (const each of tallies) builder.merge(each);
  const { counts, sites, classes, ...lists } = builder.toTally();
  const { parts, policies, changed, suppliedFromElsewhere, withoutStartingPoint } = counts;
  const startingPoint = counts.withPolicy > 0 ? 'policies' : counts.withOrders > 0 ? 'orders' : 'none';
  const review = reviewCost(counts, settings);
  const after = performanceOf(sumRunningCosts(sites.map((site) => site.after)), sum(Object.values(review)));
  const before =
    startingPoint === 'none' ? undefined : performanceOf(sumRunningCosts(sites.map((site) => site.before)), 0);
  const hasStock = counts.withStock > 0;
  const { stocked } = after;
  return {
    basis: costBasis(settings),
    startingPoint,
    counts: {
      parts,
      sites: sites.length,
      policies,
      stocked,
      suppliedFromElsewhere,
      boughtOnDemand: policies - stocked - suppliedFromElsewhere,
      changed,
      withoutStartingPoint,
    },
    before,
    after,
    saving: before && savingOf(before, after),
    verdict: before ? verdictOn(before, after, changed) : 'no-baseline',
    reviewCost: review,
    sites: sites.map((site) => siteTotal(site, hasStock)),
    classes: classes.map((each) => ({
      ...each,
      stockValue: roundMoney(each.stockValue),
      yearlyCost: roundMoney(each.yearlyCost),
    })),
    largestChanges: before ? lists.largestChanges : lists.costliestChanges,
    moves: rounded(lists.moves),
    stock: hasStock
      ? {
          onHandValue: roundMoney(sum(sites.map(({ onHandValue }) => onHandValue))),
          excess: rounded(lists.excess),
          dead: rounded(lists.dead),
          deadAfterMonths: settings.costing.dead_after_months,
        }
      : undefined,
    proof: studies.proof,
    sensitivity: anchorSensitivity(studies.sensitivity, after),
  };
}

/** The total is Eq. 6 of Cantini et al. (2023), over one year. */
function performanceOf(running: RunningCost, review: number): CataloguePerformance {
  return {
    cost: {
      holding: roundMoney(running.holding),
      ordering: roundMoney(running.ordering),
      backorder: roundMoney(running.backorder),
      transfer: roundMoney(running.transfer),
      review: roundMoney(review),
      total: roundMoney(yearlyCostOf(running) + review),
    },
    stockValue: roundMoney(running.stockValue),
    ordersPerYear: roundMoney(running.orders),
    lineFill: fillRate(running.filledLines, running.lines),
    localLineFill: fillRate(running.localLines, running.lines),
    unitFill: fillRate(running.filledUnits, running.units),
    stocked: running.stocked,
  };
}

function savingOf(before: CataloguePerformance, after: CataloguePerformance): Evaluation['saving'] {
  const firstYear = before.cost.total - after.cost.total;
  return {
    yearly: roundMoney(firstYear + after.cost.review),
    firstYear: roundMoney(firstYear),
    stockValue: roundMoney(before.stockValue - after.stockValue),
  };
}

/** Eq. 7 decides whether the review pays. The line fill then says what a saving or an extra cost is traded for. */
function verdictOn(before: CataloguePerformance, after: CataloguePerformance, changed: number): Verdict {
  const gain = after.lineFill - before.lineFill;
  if (after.cost.total <= before.cost.total && (changed > 0 || after.cost.total < before.cost.total)) {
    return gain <= -NOTABLE_FILL ? 'saves-with-less-service' : 'saves';
  }
  if (changed === 0) return 'unchanged';
  return gain >= NOTABLE_FILL ? 'buys-service' : 'costs-more';
}

function siteTotal({ site, before, after, onHandValue }: SiteTally, hasStock: boolean): SiteTotal {
  return {
    site,
    stockedBefore: before.stocked,
    stockedAfter: after.stocked,
    stockValueBefore: roundMoney(before.stockValue),
    stockValueAfter: roundMoney(after.stockValue),
    lineFillBefore: fillRate(before.filledLines, before.lines),
    lineFillAfter: fillRate(after.filledLines, after.lines),
    onHandValue: hasStock ? roundMoney(onHandValue) : undefined,
  };
}

function rounded<Item>(list: ValuedList<Item>): ValuedList<Item> {
  return { ...list, value: roundMoney(list.value) };
}
