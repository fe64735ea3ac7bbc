import { BUY_ON_DEMAND, type Decision, type Deployment, type ForecastPart, type PlanContext } from '@sparewise/domain';
import {
  centreOf,
  counted,
  economicOrderQuantity,
  isUnusedAt,
  leadTimeDemand,
  lotCostsOf,
  orderableLot,
  percent,
  reorderLevel,
  ruleInWords,
  ServedDemand,
  serviceLevelAt,
  unusedSite,
} from '@sparewise/engine-sp-lace';
import { place, type Placement } from './placement';
import type { MatrixSurvey } from './survey';

type Supply = Pick<Decision, 'rule' | 'expectedFillRate' | 'reason'>;

const NOTHING = 0;
const ONE_UNIT = 1;
const FULL_STOCK = 2;

/** What a deployment keeps at the site that uses the part, and what it asks the centre to keep. */
const KEPT: Record<Deployment, { local: number; central: number }> = {
  none: { local: NOTHING, central: NOTHING },
  central_one: { local: NOTHING, central: ONE_UNIT },
  central: { local: NOTHING, central: FULL_STOCK },
  local_one: { local: ONE_UNIT, central: NOTHING },
  local_one_central: { local: ONE_UNIT, central: FULL_STOCK },
  local: { local: FULL_STOCK, central: NOTHING },
};

/** The supply of the first of the `served` sites. Full stock follows Eqs. 1 to 3 of Cantini et al., without 4 and 5. */
function keep(amount: number, part: ForecastPart, served: number[], context: PlanContext): Supply {
  if (amount === NOTHING) {
    return { rule: BUY_ON_DEMAND, expectedFillRate: 0, reason: 'The matrix keeps none: buy it when it is needed.' };
  }
  const { settings } = context;
  const { terms } = part.sites[served[0]];
  const demand = new ServedDemand(part, served, context);
  const during = leadTimeDemand(demand, terms.leadTimeDays, settings);
  const where = served.length > 1 ? `here, also for ${counted(served.length - 1, 'other site')}` : 'here';
  if (amount === ONE_UNIT || demand.unitsPerYear === 0) {
    const rule = { stocked: true as const, reorderPoint: 0, orderQuantity: orderableLot(1, terms) };
    const reason = `Keep the least possible stock ${where}. ${ruleInWords(rule)}.`;
    return { rule, expectedFillRate: serviceLevelAt(0, during), reason };
  }
  const serviceLevel = terms.serviceLevel ?? settings.service_level;
  const rule = {
    stocked: true as const,
    reorderPoint: reorderLevel(during, serviceLevel).reorderPoint,
    orderQuantity: orderableLot(economicOrderQuantity(lotCostsOf(demand.unitsPerYear, terms, settings)), terms),
  };
  const reason = `Stock it ${where}. ${ruleInWords(rule)}, for ${percent(serviceLevel)} service.`;
  return { rule, expectedFillRate: serviceLevel, reason };
}

function drawsOnCentre({ deployment }: Placement): boolean {
  return KEPT[deployment].local === NOTHING && KEPT[deployment].central !== NOTHING;
}

function decisionOf(site: string, { cell, inWords, details }: Placement, supply: Supply): Decision {
  return { ...supply, site, class: cell, reason: `${inWords} ${supply.reason}`, details };
}

/** Each site follows its own cell. The centre keeps the most that its cell or any branch's asks of it. */
export function decide(part: ForecastPart, survey: MatrixSurvey, context: PlanContext): Decision[] {
  const centre = centreOf(part);
  const placements = part.sites.map((_, at) => place(part, at, survey, context.settings));
  const used = placements.map((_, at) => !isUnusedAt(part, at));
  const supplied = placements.flatMap((placement, at) =>
    at !== centre && used[at] && drawsOnCentre(placement) ? at : [],
  );
  const asked = Math.max(
    used[centre] ? KEPT[placements[centre].deployment].local : NOTHING,
    ...placements.map(({ deployment }, at) => (used[at] ? KEPT[deployment].central : NOTHING)),
  );
  const atCentre =
    used[centre] || asked !== NOTHING
      ? decisionOf(part.centralSite, placements[centre], keep(asked, part, [centre, ...supplied], context))
      : unusedSite(part.centralSite, undefined);
  return part.sites.map(({ site }, at) => {
    if (at === centre) return atCentre;
    if (!used[at]) return unusedSite(site, atCentre);
    const placement = placements[at];
    if (!drawsOnCentre(placement))
      return decisionOf(site, placement, keep(KEPT[placement.deployment].local, part, [at], context));
    return decisionOf(site, placement, {
      rule: { stocked: false, suppliedFrom: part.centralSite },
      expectedFillRate: atCentre.expectedFillRate,
      reason: `The matrix keeps it centrally: draw it from ${part.centralSite}.`,
    });
  });
}
