import { type DatedQuantities, type Day, DAYS_PER_YEAR } from '@sparewise/domain';
import { drawExponential, type Random } from '@sparewise/engine-statistics';
import type { PartDesign } from './design';
import { drawSkewed } from './draws';

const FADING_HALF_LIFE_DAYS = DAYS_PER_YEAR / 2;

export function drawSize(random: Random, { medianSize, sizeSpread }: PartDesign): number {
  return Math.max(1, Math.round(drawSkewed(random, medianSize, sizeSpread)));
}

/** Withdrawals between two days, both included: a Poisson process, thinned as the part dies out. */
export function drawWithdrawals(
  random: Random,
  design: PartDesign,
  withdrawalsPerYear: number,
  [firstDay, lastDay]: [Day, Day],
): DatedQuantities {
  const drawn: DatedQuantities = { days: [], quantities: [] };
  if (withdrawalsPerYear === 0) return drawn;
  const gap = (): number => drawExponential(random, DAYS_PER_YEAR / withdrawalsPerYear);
  for (let clock = Math.max(firstDay, design.introducedDay) + gap(); clock < lastDay + 1; clock += gap()) {
    if (clock > design.fadingDay && random() > 0.5 ** ((clock - design.fadingDay) / FADING_HALF_LIFE_DAYS)) continue;
    drawn.days.push(Math.floor(clock));
    drawn.quantities.push(drawSize(random, design));
  }
  return drawn;
}
