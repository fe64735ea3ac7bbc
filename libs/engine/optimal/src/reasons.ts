import { type ForecastPart, type ReorderRule, roundQuantity, sameRule, type Settings } from '@sparewise/domain';
import type { StockPoint } from '@sparewise/engine-demand-model';
import { type Offer, offerFor } from './frontier';
import { type StockChoice, termsOf } from './stock-choice';
import type { StockTerms } from './stock-terms';
import { amount, money, percent, units } from './wording';

/** A stock whose alternative has been chosen, with what it takes to explain it. */
export interface ChosenStock {
  part: ForecastPart;
  stock: StockChoice;
  point: StockPoint;
  /** What filling all its lines is worth a year. */
  worth: number;
  settings: Settings;
}

/** Why the site that holds the stock, or would hold it, has its rule. */
export function explainStock(chosen: ChosenStock): string {
  const { part, stock, point, settings } = chosen;
  const terms = termsOf(part, stock, point, settings);
  const { rule } = stock;
  return `${describeDemand(chosen)} ${rule.stocked ? explainLevel(chosen, rule, terms) : explainNoStock(chosen, terms)}`;
}

/** Why a site that the stock serves has none of its own. */
export function explainServed({ part, stock, settings }: ChosenStock, at: number): string {
  const lines = part.forecast.model.sites[at].withdrawalsPerYear;
  const source = part.sites[stock.at].site;
  const demand = `${expect(lines)} here.`;
  if (!stock.rule.stocked)
    return `${demand} Buy on demand: stock does not pay here, nor at ${source} for the sites together.`;
  return `${demand} Supplied from ${source}, which fills ${percent(stock.fill)}: transfers cost ${money(lines * settings.optimal.transfer_cost, settings)} a year, and a stock here would not pay.`;
}

function expect(linesPerYear: number): string {
  if (linesPerYear < 0.01) return 'Expect next to no withdrawals';
  if (linesPerYear < 0.6) return `Expect a withdrawal every ${amount(1 / linesPerYear)} years`;
  const count = amount(linesPerYear);
  return `Expect ${count} withdrawal${count === '1' ? '' : 's'} a year`;
}

function describeDemand({ part, stock, point }: ChosenStock): string {
  const [usual, large] = [0.5, 0.95].map((share) => roundQuantity(point.sizes.quantile(share) * point.step));
  const where = stock.served.length > 1 ? ` at ${stock.served.length} sites` : '';
  const size = `typically ${units(usual)}${large > usual ? `, at times ${large}` : ''}`;
  const planned = stock.served.reduce((total, at) => total + (part.forecast.model.sites[at].plannedPerYear ?? 0), 0);
  const basis = planned > 0 ? `, counting ${amount(planned)} planned` : basisWithoutHistory(part);
  return `${expect(point.linesPerYear)}${where} (${size})${basis}; ${amount(part.sites[stock.at].terms.leadTimeDays)}-day lead time.`;
}

function basisWithoutHistory({ sites, forecast }: ForecastPart): string {
  if (forecast.profiles.some(({ withdrawals }) => withdrawals > 0)) return '';
  return sites.some(({ terms }) => terms.mttfDays && terms.installedBase !== undefined)
    ? ', going by its MTTF'
    : ', going by similar parts';
}

function explainLevel(chosen: ChosenStock, rule: ReorderRule, terms: StockTerms): string {
  const { point, settings } = chosen;
  const shifted = (by: number): Offer =>
    offerFor({ ...rule, reorderPoint: roundQuantity(rule.reorderPoint + by) }, point, terms);
  const [here, more] = [shifted(0), shifted(point.step)];
  const step = point.step === 1 ? 'One unit' : String(point.step);
  const less = rule.reorderPoint >= point.step ? shifted(-point.step) : undefined;
  const below = less
    ? `; ${point.step === 1 ? 'one' : step} less ${effectOf(less, here, settings)}`
    : rule.orderQuantity <= point.step
      ? '; one less leaves no stock'
      : '';
  const lot =
    terms.lotsImposed && rule.orderQuantity === terms.smallestLot
      ? ' The lot is the smallest that the supplier sends.'
      : '';
  return `${whyThisLevel(chosen, here, terms)} ${step} more ${effectOf(more, here, settings)}${below}.${lot}`;
}

function effectOf(other: Offer, here: Offer, settings: Settings): string {
  const change = other.yearlyCost - here.yearlyCost;
  return `would fill ${percent(other.fill)} and ${change >= 0 ? 'add' : 'save'} ${money(Math.abs(change), settings)} a year`;
}

function whyThisLevel(
  { stock, point, worth, settings }: ChosenStock,
  { rule, fill, yearlyCost }: Offer,
  terms: StockTerms,
): string {
  const fills = `fills ${percent(fill)}`;
  if (!sameRule(rule, stock.bestRule(worth)))
    return `Today's rule ${fills} and stays: no change would gain ${money(settings.optimal.change_cost, settings)} a year.`;
  if (terms.ownTarget) return `This ${fills}, the cheapest way to its own target of ${percent(terms.leastFill)}.`;
  if (
    rule.reorderPoint > 0 &&
    point.lineFill({ ...rule, reorderPoint: rule.reorderPoint - point.step }) < terms.leastFill
  ) {
    return `This ${fills}, as a vital part must fill ${percent(terms.leastFill)}.`;
  }
  if (terms.vital && yearlyCost - worth * fill > point.linesPerYear * terms.orderCost)
    return `Stocked because it is vital; this ${fills}.`;
  if (worth <= 0 || point.linesPerYear === 0) return `This ${fills}, at the least cost.`;
  return `This ${fills}: more stock is not worth it, at over ${money(worth / point.linesPerYear, settings)} for each shortage avoided.`;
}

function explainNoStock({ stock, point, worth, settings }: ChosenStock, terms: StockTerms): string {
  const { rule, fill, yearlyCost } = offerFor(stock.bestRule(worth), point, terms);
  const extra = yearlyCost - point.linesPerYear * terms.orderCost - point.unitsPerYear * terms.backorderCost;
  const stocking = `stocking ${units(roundQuantity(rule.reorderPoint + rule.orderQuantity))} would fill ${percent(fill)}`;
  if (worth < 0) return `Buy on demand, to keep within the budget: ${stocking}.`;
  if (extra >= worth * fill)
    return `Buy on demand: ${stocking} and add ${money(extra, settings)} a year, but the shortages avoided are worth only ${money(worth * fill, settings)} a year.`;
  const against =
    stock.served.length > 1
      ? 'the transfers or a change'
      : `a change (${money(settings.optimal.change_cost, settings)} a year)`;
  return `Buy on demand: ${stocking}, but gain too little to pay for ${against}.`;
}
