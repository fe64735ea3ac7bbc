import {
  BUY_ON_DEMAND,
  type Decision,
  type ForecastPart,
  type PartTerms,
  type PlanContext,
  type Settings,
} from '@sparewise/domain';
import { classify, type SpLaceSurvey, type Standing } from './classes';
import { cappedLot, economicOrderQuantity, lotCostsOf, orderableLot } from './lot-size';
import { leadTimeDemand, reorderLevel } from './reorder-level';
import { centreOf, type ServedDemand } from './served-demand';
import { counted, figure, percent, ruleInWords } from './wording';

/** A decision without the class that led to it. */
type Supply = Omit<Decision, 'site' | 'class'>;

function onDemand(why: string): Supply {
  return { rule: BUY_ON_DEMAND, expectedFillRate: 0, reason: `${why}: buy it when it is needed.` };
}

/** Eq. 5: why a part that its class would stock is too slow for it, if it is. */
function tooSlow({ demand, class: name }: Standing, { unitCost }: PartTerms, settings: Settings): string | undefined {
  if (demand.withdrawals > 1) return undefined;
  if (Math.round(demand.units) <= 1) return 'One unit at most is too little demand to stock for';
  const costly =
    settings.sp_lace.costly_from === undefined ? name[0] === 'H' : unitCost >= settings.sp_lace.costly_from;
  return costly ? `At ${figure(unitCost)} a unit it is too costly to stock for one withdrawal` : undefined;
}

function lotInWords(economic: number, capped: number, lot: number): string {
  const basis =
    capped < economic ? 'the whole history’s demand, as the economic lot is over twice that' : 'the economic one';
  return `The lot is ${basis}${lot === Math.max(1, Math.round(capped)) ? '' : ', fitted to the pack or minimum order'}.`;
}

/** Eqs. 1 to 4. */
function stockFor(demand: ServedDemand, terms: PartTerms, settings: Settings): Supply {
  const serviceLevel = terms.serviceLevel ?? settings.service_level;
  const during = leadTimeDemand(demand, terms.leadTimeDays, settings);
  const { reorderPoint, safetyStock } = reorderLevel(during, serviceLevel);
  const economic = economicOrderQuantity(lotCostsOf(demand.unitsPerYear, terms, settings));
  const capped = cappedLot(economic, demand.units);
  const rule = { stocked: true as const, reorderPoint, orderQuantity: orderableLot(capped, terms) };
  return {
    rule,
    expectedFillRate: serviceLevel,
    reason:
      `${ruleInWords(rule)}: ${figure(during.mean)} used in a lead time of ${figure(terms.leadTimeDays)} days, plus ` +
      `${figure(safetyStock)} of safety stock for ${percent(serviceLevel)} service. ` +
      lotInWords(economic, capped, rule.orderQuantity),
    details: {
      distribution: during.distribution,
      lead_time_demand: figure(during.mean),
      safety_stock: figure(safetyStock),
    },
  };
}

function ownSupply(standing: Standing, terms: PartTerms, settings: Settings): Supply {
  if (standing.group === 'gamma' && !settings.sp_lace.stock_gamma)
    return onDemand('That is too little to stock for, even at the central site');
  const slow = tooSlow(standing, terms, settings);
  return slow ? onDemand(slow) : stockFor(standing.demand, terms, settings);
}

function centralSupply(centralSite: string, atCentre: Supply): Supply {
  if (!atCentre.rule.stocked) return onDemand(`That is too little to stock for here, and ${centralSite} keeps none`);
  return {
    rule: { stocked: false, suppliedFrom: centralSite },
    expectedFillRate: atCentre.expectedFillRate,
    reason: `That is too little to stock for here: draw it from ${centralSite}.`,
  };
}

function standingInWords({ inWords, class: name, group, demand }: Standing): string {
  const planned = demand.plannedWithdrawals > 0 ? `, ${demand.plannedWithdrawals} of them planned` : '';
  const pooled = demand.served.length > 1 ? `, counting ${counted(demand.served.length - 1, 'other site')}` : '';
  return `${inWords} (${name}, ${group}): ${counted(demand.withdrawals, 'withdrawal')}${planned}${pooled}.`;
}

/** Step 4 of the paper. A branch with no demand at all also draws on the centre, whatever the part costs. */
export function decide(part: ForecastPart, survey: SpLaceSurvey, context: PlanContext): Decision[] {
  const standings = classify(part, survey, context);
  const centre = centreOf(part);
  const atCentre = ownSupply(standings[centre], part.sites[centre].terms, context.settings);
  return part.sites.map(({ site, terms }, at) => {
    const standing = standings[at];
    const { group, demand } = standing;
    let supply = atCentre;
    if (at !== centre) {
      const centralised = group === 'gamma' || demand.withdrawals + demand.units === 0;
      supply = centralised ? centralSupply(part.centralSite, atCentre) : ownSupply(standing, terms, context.settings);
    }
    return {
      site,
      class: standing.class,
      rule: supply.rule,
      expectedFillRate: supply.expectedFillRate,
      reason: `${standingInWords(standing)} ${supply.reason}`,
      details: {
        group,
        classed_withdrawals: figure(demand.withdrawals),
        served_units_per_year: figure(demand.unitsPerYear),
        ...supply.details,
      },
    };
  });
}
