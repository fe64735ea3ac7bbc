import {
  type Criticality,
  DAYS_PER_YEAR,
  type Decision,
  describeRule,
  type ForecastPart,
  inventoryPosition,
  type PlanContext,
  sameRule,
  type SiteEvaluation,
  type SiteRecord,
  type StockMove,
  toIsoDate,
  type DemandProfile,
} from '@sparewise/domain';
import { type SiteStanding, standingAt } from './standing';

export const EXCEPTION_KINDS = [
  'large-change',
  'stock-out-risk',
  'excess',
  'outlier',
  'missing-data',
  'transfer',
] as const;
export type ExceptionKind = (typeof EXCEPTION_KINDS)[number];

/** Something that deserves a planner's look. */
export interface PlanException {
  kind: ExceptionKind;
  part: string;
  site?: string;
  criticality?: Criticality;
  /** The money at stake. */
  amount: number;
  message: string;
}

const WEIGHTS: Record<Criticality, number> = { vital: 4, essential: 2, desirable: 1 };
/** Less than the cost of this many orders is not worth a planner's time. */
const ORDERS_WORTH_A_LOOK = 4;
/** A change is large when it moves the value of a site's stock by more than this share. */
const LARGE_SHARE = 0.5;
/** Five times the risk that the usual service level accepts. */
const HIGH_RISK = 0.25;
const EMPTY_SHELF = { onHand: 0, onOrder: 0, reserved: 0 };

/** The queue's order: money, weighted by criticality. */
export function priorityOf({ amount, criticality }: PlanException): number {
  return amount * WEIGHTS[criticality ?? 'desirable'];
}

interface SiteView {
  record: SiteRecord;
  profile: DemandProfile;
  decision: Decision;
  evaluation: SiteEvaluation;
  /** A planner has set the forecast. */
  overridden: boolean;
  context: PlanContext;
}

type Finding = Pick<PlanException, 'kind' | 'amount' | 'message'> | undefined;

function largeChange({ record, decision, evaluation: { changed, before, after } }: SiteView): Finding {
  const amount = Math.abs(after.stockValue - before.stockValue);
  if (!changed || amount <= LARGE_SHARE * before.stockValue || sameRule(record.today, decision.rule)) return undefined;
  const way = after.stockValue > before.stockValue ? 'rises' : 'falls';
  return {
    kind: 'large-change',
    amount,
    message: `Stock ${way}: from "${describeRule(record.today)}" to "${describeRule(decision.rule)}".`,
  };
}

function stockOutRisk({ record, profile, decision, evaluation, context }: SiteView): Finding {
  const { terms, stock = context.stockListed ? EMPTY_SHELF : undefined } = record;
  if (!stock || !decision.rule.stocked) return undefined;
  const units = (profile.unitsPerYear * terms.leadTimeDays) / DAYS_PER_YEAR;
  const position = inventoryPosition(stock);
  const isBare = position <= 0 && profile.unitsPerYear > 0;
  // On a bare shelf the first withdrawal waits.
  const risk =
    evaluation.stockOutRisk ??
    (isBare ? 1 - Math.exp((-profile.withdrawalsPerYear * terms.leadTimeDays) / DAYS_PER_YEAR) : 0);
  if (risk < HIGH_RISK && !isBare) return undefined;
  const amount =
    risk * Math.max(1, units) * Math.max(terms.unitCost, terms.backorderCost ?? context.settings.backorder_cost);
  const message = `With ${isBare ? 'nothing free' : position} in stock and on order, the chance of running out before a new order arrives is ${Math.round(risk * 100)}%.`;
  return { kind: 'stock-out-risk', amount, message };
}

function excess({ record, evaluation: { excessValue, dead } }: SiteView): Finding {
  if (!record.stock || excessValue <= 0) return undefined;
  const message = `Stock on hand (${record.stock.onHand}) is more than the new policy would ever hold${dead ? ', and no site has used the part for a long time' : ''}.`;
  return { kind: 'excess', amount: excessValue, message };
}

function outlier({ record, profile, overridden, context }: SiteView): Finding {
  const latest = profile.outliers?.at(-1);
  if (!latest || overridden || latest.day < context.asOf - DAYS_PER_YEAR) return undefined;
  const message = `Demand of ${latest.quantity} in the ${context.settings.period} from ${toIsoDate(latest.day)} is far above the usual. It counts in the forecast: override that if it will not recur.`;
  return { kind: 'outlier', amount: latest.quantity * record.terms.unitCost, message };
}

export interface PlannedPart {
  part: ForecastPart;
  decisions: Decision[];
  evaluations: SiteEvaluation[];
}

/** What stands out in one planned part. `moves` are that part's. A risk counts whatever the price. */
export function findExceptions(
  { part, decisions, evaluations }: PlannedPart,
  moves: StockMove[],
  context: PlanContext,
  standing: SiteStanding[] = [],
): PlanException[] {
  const smallest = ORDERS_WORTH_A_LOOK * context.settings.order_cost;
  return part.sites.flatMap((record, at) => {
    const view = {
      record,
      profile: part.forecast.profiles[at],
      decision: decisions[at],
      evaluation: evaluations[at],
      overridden: standingAt(standing, record.site)?.forecast !== undefined,
      context,
    };
    const {
      site,
      terms: { criticality },
    } = record;
    const transfers = moves
      .filter(({ to }) => to === site)
      .map(({ value, quantity, from, reason }): Finding => {
        return { kind: 'transfer', amount: value, message: `Bring ${quantity} from ${from}. ${reason}` };
      });
    return [largeChange(view), stockOutRisk(view), excess(view), outlier(view), ...transfers].flatMap((found) => {
      const counts = found && (found.amount >= smallest || found.kind === 'stock-out-risk');
      return counts ? [{ part: part.part, site, criticality, ...found }] : [];
    });
  });
}
