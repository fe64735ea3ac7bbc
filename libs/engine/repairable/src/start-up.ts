import type { Horizon } from './horizon';
import { LevelWalk } from './level-walk';
import { type IndexedPart, sumOf } from './network-index';

/** Points in each interval at which the shortage is read. It is smooth between arrivals, so a few do. */
const POINTS = 8;

/** The quickest that a failed unit can be repaired. */
export function quickestRepairDays({ capabilities }: IndexedPart): number {
  return capabilities.length > 0 ? Math.min(...capabilities.map(({ days }) => days)) : 0;
}

/** The opening units that are still in repair or on order on a day. Without a due day, each takes its full time. */
export function openingAway(part: IndexedPart, day: number, deliveryDays: number): number {
  return sumOf(
    part.opening,
    ({ inRepair = 0, onOrder = 0, repairDueDays, orderDueDays }) =>
      (day < (repairDueDays ?? quickestRepairDays(part)) ? inRepair : 0) +
      (day < (orderDueDays ?? deliveryDays) ? onOrder : 0),
  );
}

/**
 * The backorders that arise before a part's first delivery, as a mean over each interval. Until then there are only the
 * opening units, taken here as one stock, against a Poisson pipeline of all that has been scrapped since the first day
 * and all that is in repair. No purchase or level changes them; a quicker supplier does.
 *
 * `demand` is the units needed in each interval.
 */
export function lateBackorders(
  part: IndexedPart,
  { demand, deliveryDays }: { demand: number[]; deliveryDays: number },
  { days }: Horizon,
): number[] {
  const saved = Math.max(part.repairability, ...part.yields.values());
  const until = (day: number): number =>
    demand.reduce((total, units, at) => total + units * Math.max(0, Math.min(1, day / days - at)), 0);
  const repairDays = quickestRepairDays(part);
  const walk = new LevelWalk();
  return demand.map((_, at) => {
    const span = Math.min(days, deliveryDays - at * days);
    let total = 0;
    for (let point = 0; span > 0 && point < POINTS; point++) {
      const day = at * days + (span * (point + 0.5)) / POINTS;
      const pipeline = until(day) - saved * until(day - repairDays);
      const stock = part.openingStock - openingAway(part, day, deliveryDays);
      total += (walk.outlook(stock, pipeline, pipeline).backorders * span) / (days * POINTS);
    }
    return total;
  });
}
