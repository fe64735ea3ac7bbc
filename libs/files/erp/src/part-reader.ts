import {
  CRITICALITIES,
  type Criticality,
  type PartRow,
  type PartStatus,
  PART_STATUSES,
  PERIOD_DAYS,
  roundQuantity,
} from '@sparewise/domain';
import { isBlank, labelKey, quoted } from '@sparewise/files-tables';
import type { Reading } from './layout';

export const LEAD_TIME_FIELDS = ['lead_time_days', 'lead_time_weeks', 'lead_time_months', 'lead_time_formula'];

const CRITICALITY_WORDS: Record<Criticality, string> = {
  vital: 'vital v a critical high hoch alta alto critico critica',
  essential: 'essential e b important medium mittel media medio esencial essencial',
  desirable: 'desirable d c noncritical low niedrig baja bajo baixa baixo deseable desejavel',
};

function criticalityReader(
  { fields, mapping, outcome }: Reading,
  fromErp: boolean,
): (cells: string[]) => Criticality | undefined {
  const field = fields.text('criticality');
  const usual = CRITICALITIES.flatMap((level) =>
    CRITICALITY_WORDS[level].split(' ').map((word) => [word, level] as const),
  );
  const mapped = new Map(Object.entries(mapping.criticalities ?? {}).map(([code, level]) => [labelKey(code), level]));
  const levels = new Map([...usual, ...mapped]);
  const advice = 'Map its codes under criticalities in mapping.yaml';
  return (cells) => {
    const text = field.text(cells);
    if (isBlank(text)) return undefined;
    const key = levels.has(text) ? text : labelKey(text);
    const level = levels.get(key);
    if (/^[abc]$/.test(key) && !mapped.has(key))
      outcome.remark('Criticality A, B and C was read as vital, essential and desirable.');
    if (level) return level;
    if (!fromErp) throw field.rejection(cells, `is not one of ${CRITICALITIES.join(', ')}. ${advice}`);
    outcome.remark(`Column "${field.label}" has codes that are not known, which were left out. ${advice}.`);
    return undefined;
  };
}

const UNKNOWN_STATUSES_NAMED = 3;

const STATUS_WORDS: Record<PartStatus, string> = {
  active: 'active|aktiv|activo|activa|ativo|ativa|actif|ok|in use|released',
  'phase-out': 'phase-out|phasing out|run-out|use up|end of life|eol|pendobs|Auslauf|auslaufend|fin de vie',
  blocked:
    'blocked|obsolete|inactive|discontinued|deleted|gesperrt|inaktiv|bloqueado|obsoleto|inactivo|inativo|bloqué|inactif',
};

/** A column called "status" may hold anything, so a word that is not known leaves the part active. */
function statusReader({ fields, outcome }: Reading): (cells: string[]) => PartStatus | undefined {
  const field = fields.text('status');
  const statuses = new Map(
    PART_STATUSES.flatMap((status) => STATUS_WORDS[status].split('|').map((word) => [labelKey(word), status] as const)),
  );
  const unknown = new Set<string>();
  return (cells) => {
    const text = field.text(cells);
    if (isBlank(text)) return undefined;
    const status = statuses.get(labelKey(text));
    if (!status && unknown.size < UNKNOWN_STATUSES_NAMED && !unknown.has(text)) {
      unknown.add(text);
      outcome.remark(
        `${field.label} ${quoted(text)} is not one of ${PART_STATUSES.join(', ')}, and was read as active.`,
      );
    }
    return status === 'active' ? undefined : status;
  };
}

/** T and J are the German day and year. */
const FORMULA_DAYS: Record<string, number> = {
  D: 1,
  T: 1,
  W: 7,
  M: PERIOD_DAYS.month,
  Q: 3 * PERIOD_DAYS.month,
  Y: 12 * PERIOD_DAYS.month,
  J: 12 * PERIOD_DAYS.month,
};

function leadTimeReader({ fields, outcome }: Reading): (cells: string[]) => number | undefined {
  const [days, weeks, months] = LEAD_TIME_FIELDS.slice(0, 3).map((name) => fields.number(name));
  const formula = fields.text('lead_time_formula');
  if (labelKey(days.label) === 'leadtime')
    outcome.remark(`Column "${days.label}" names no unit, and was read as days.`);
  const scaled = (value: number | undefined, factor: number): number | undefined =>
    value && roundQuantity(value * factor);
  const fromFormula = (cells: string[]): number | undefined => {
    if (formula.text(cells) === '') return undefined;
    const text = formula
      .text(cells)
      .toUpperCase()
      .replace(/[<>\s]/g, '');
    const terms = [...text.matchAll(/([+-]?\d{1,4})([DWMQYTJ])/g)];
    const total = terms.reduce((sum, [, count, unit]) => sum + Number(count) * FORMULA_DAYS[unit], 0);
    if (terms.map(([term]) => term).join('') !== text || total < 0)
      throw formula.rejection(cells, 'is not a period such as 10D, 2W or 1M+2W');
    return roundQuantity(total);
  };
  const toReceive = fields.number('receiving_days');
  return (cells) => {
    const delivery =
      days.notNegative(cells) ??
      scaled(weeks.notNegative(cells), 7) ??
      scaled(months.notNegative(cells), PERIOD_DAYS.month) ??
      fromFormula(cells);
    return delivery && delivery + (toReceive.notNegative(cells) ?? 0);
  };
}

/** Reads what a unit costs: its price, or else the stock's value over its quantity. An ERP's 0 means "not kept". */
export function unitCostReader({ fields }: Reading, fromErp: boolean): (cells: string[]) => number | undefined {
  const [price, standardPrice, priceUnit] = ['unit_cost', 'standard_cost', 'price_unit'].map((name) =>
    fields.number(name),
  );
  const control = fields.text('price_control');
  const [value, onHand] = fields.has('stock_value') ? [fields.number('stock_value'), fields.number('on_hand')] : [];
  return (cells) => {
    const [moving, standard] = [price.notNegative(cells), standardPrice.notNegative(cells)];
    const stated =
      control.text(cells) === 'S' ? standard || moving : fromErp ? moving || standard : (moving ?? standard);
    if (stated || (stated === 0 && !fromErp)) return stated / (priceUnit.notNegative(cells) || 1);
    const average = (value?.optional(cells) ?? 0) / (onHand?.optional(cells) ?? 0);
    return average > 0 && Number.isFinite(average) ? roundQuantity(average) : undefined;
  };
}

/** Holding a part for a year seldom costs its price, so a rate above this is a percentage without its sign. */
const HIGHEST_HOLDING_RATE = 2;

export type PartDetails = Omit<PartRow, 'part' | 'site' | 'unitCost' | 'attributes'>;

/** Reads a part's master data, but for its price. */
export function partReader(reading: Reading, fromErp: boolean): (cells: string[]) => PartDetails {
  const { fields } = reading;
  const [description, family, unit, currency] = ['description', 'family', 'unit', 'currency'].map((name) =>
    fields.text(name),
  );
  const leadTime = leadTimeReader(reading);
  const criticality = criticalityReader(reading, fromErp);
  const deviation = fields.number('lead_time_deviation_days');
  const installedBase = fields.number('installed_base');
  const mttf = fields.number('mttf_days');
  const orderCost = fields.number('order_cost');
  const backorderCost = fields.number('backorder_cost');
  const serviceLevel = fields.number('service_level');
  const minOrder = fields.number('min_order');
  const packSize = fields.number('pack_size');
  const volume = fields.number('volume');
  const status = statusReader(reading);
  const shelfLife = fields.number('shelf_life_days');
  const downtimeCost = fields.number('downtime_cost_per_day');
  const holdingRate = fields.number('holding_rate');
  const [lastBuy, supportUntil] = [fields.date('last_buy_date'), fields.date('support_until')];
  return (cells) => {
    const target = fromErp ? serviceLevel.notNegative(cells) || undefined : serviceLevel.positive(cells);
    const share =
      target !== undefined && target > 1 && (fromErp || serviceLevel.label.includes('%')) ? target / 100 : target;
    if (share !== undefined && share >= 1) throw serviceLevel.rejection(cells, 'must be below 1: write 95% or 0.95');
    const rate = holdingRate.notNegative(cells) || undefined;
    const yearlyShare = rate !== undefined && rate > 1 && holdingRate.label.includes('%') ? rate / 100 : rate;
    if (yearlyShare !== undefined && yearlyShare > HIGHEST_HOLDING_RATE)
      throw holdingRate.rejection(cells, 'is a share of the price: write 25% or 0.25');
    return {
      description: description.text(cells) || undefined,
      family: family.name(cells),
      unit: unit.name(cells),
      currency: currency.name(cells),
      leadTimeDays: fromErp ? leadTime(cells) || undefined : leadTime(cells),
      leadTimeDeviationDays: deviation.notNegative(cells),
      criticality: criticality(cells),
      installedBase: installedBase.notNegative(cells),
      mttfDays: mttf.positive(cells),
      orderCost: orderCost.notNegative(cells),
      backorderCost: backorderCost.notNegative(cells),
      serviceLevel: share,
      minOrder: minOrder.notNegative(cells) || undefined,
      packSize: packSize.notNegative(cells) || undefined,
      volume: volume.notNegative(cells),
      status: status(cells),
      shelfLifeDays: shelfLife.notNegative(cells) || undefined,
      downtimeCostPerDay: downtimeCost.notNegative(cells),
      holdingRate: yearlyShare,
      lastBuyDay: lastBuy.optional(cells),
      supportUntilDay: supportUntil.optional(cells),
    };
  };
}
