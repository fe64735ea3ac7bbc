import { type Decision, type ForecastPart, type PlanContext, roundQuantity, type StockMove } from '@sparewise/domain';
import { type Balance, balancesOf, type Stocks } from './balances';

/** Ranks a site of unknown distance after all others. */
const UNKNOWN_KM = 1e9;

interface Route {
  giver: Balance;
  taker: Balance;
}

function supplierOf({ rule }: Balance): string | undefined {
  return rule.stocked ? undefined : rule.suppliedFrom;
}

/**
 * Pairs of a giver and a taker. Sites that have to give up their stock anyway come first, then the nearest. Only
 * distances to the centre are known, so the way between two branches is taken to lead through it.
 */
function routes(balances: Balance[], centralSite: string, { sites }: PlanContext): Route[] {
  const pairs: Route[] = [];
  for (const giver of balances) {
    if (giver.spare > 0) for (const taker of balances) if (taker.shortfall > 0) pairs.push({ giver, taker });
  }
  if (pairs.length <= 1) return pairs;
  const distances = new Map<string, number | undefined>();
  for (const { site, distanceKm } of sites) distances.set(site, distanceKm);
  const km = ({ site }: Balance): number => distances.get(site) ?? (site === centralSite ? 0 : UNKNOWN_KM);
  const stays = ({ giver }: Route): number => Number(supplierOf(giver) === undefined);
  return pairs.sort((a, b) => stays(a) - stays(b) || km(a.giver) + km(a.taker) - km(b.giver) - km(b.taker));
}

function reasonFor(giver: Balance, taker: Balance): string {
  const short = taker.rule.stocked ? 'is due to reorder' : 'has demand waiting';
  if (supplierOf(giver) === taker.site) return `${giver.site} is to keep none and draw on ${taker.site}.`;
  if (supplierOf(giver) !== undefined) return `${giver.site} is to keep none, and ${taker.site} ${short}.`;
  return `${giver.site} holds ${giver.spare} more than it needs, and ${taker.site} ${short}.`;
}

/**
 * The transfers that the decisions call for. Spare stock first covers shortfalls, which saves a purchase; then a site
 * that no longer stocks the part sends what it has left to its supplying site. Greedy, one part at a time.
 * A part that is blocked, or whose data is in doubt, stays where it is. `stocks` stands in for the sites' own.
 */
export function planMoves(
  part: ForecastPart,
  decisions: Pick<Decision, 'rule'>[],
  context: PlanContext,
  stocks?: Stocks,
): StockMove[] {
  if (part.sites.length < 2 || part.sites.some(({ held, terms }) => held !== undefined || terms.status === 'blocked'))
    return [];
  const balances = balancesOf(part, decisions, stocks ?? part.sites.map(({ stock }) => stock), context.asOf);
  const moves: StockMove[] = [];
  const send = (giver: Balance, taker: Balance, quantity: number): void => {
    if (quantity <= 0) return;
    moves.push({
      part: part.part,
      from: giver.site,
      to: taker.site,
      quantity,
      value: Math.round(100 * quantity * part.sites[balances.indexOf(giver)].terms.unitCost) / 100,
      cause: supplierOf(giver) === undefined ? 'surplus' : 'deployment',
      reason: reasonFor(giver, taker),
    });
    giver.spare = roundQuantity(giver.spare - quantity);
    taker.shortfall = Math.max(0, roundQuantity(taker.shortfall - quantity));
  };
  for (const { giver, taker } of routes(balances, part.centralSite, context)) {
    send(giver, taker, Math.min(giver.spare, taker.shortfall));
  }
  for (const giver of balances) {
    const supplier = giver.spare > 0 && balances.find(({ site }) => site === supplierOf(giver));
    if (supplier) send(giver, supplier, giver.spare);
  }
  return joinRepeats(moves);
}

/** One move for each pair of sites. */
function joinRepeats(moves: StockMove[]): StockMove[] {
  const joined: StockMove[] = [];
  for (const move of moves) {
    const earlier = joined.find(({ from, to }) => from === move.from && to === move.to);
    if (!earlier) {
      joined.push(move);
      continue;
    }
    earlier.quantity = roundQuantity(earlier.quantity + move.quantity);
    earlier.value = roundQuantity(earlier.value + move.value);
  }
  return joined;
}
