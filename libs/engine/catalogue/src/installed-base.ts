import { sum } from '@sparewise/engine-statistics';

export interface SiteUse {
  /** Of this part. */
  withdrawals: number;
  /** The site's share of the withdrawals of all parts. */
  share: number;
}

/**
 * Spreads a part's machines over sites, in whole machines that add up to the total. Each site that used the part gets
 * one while they last. The rest go by withdrawals, with one more withdrawal shared out by the size of the sites so that
 * a part with no history is spread too. Rounding is by largest remainder.
 */
export function spreadInstalledBase(total: number, sites: SiteUse[]): number[] {
  const weights = sites.map(({ withdrawals, share }) => withdrawals + share);
  const heaviestFirst = [...sites.keys()].sort((a, b) => weights[b] - weights[a]);
  const machines = sites.map(() => 0);
  for (const at of heaviestFirst.slice(0, Math.floor(total))) if (sites[at].withdrawals > 0) machines[at] = 1;
  const perWeight = (total - sum(machines)) / sum(weights);
  const quotas = weights.map((weight) => weight * perWeight);
  for (const at of sites.keys()) machines[at] += Math.floor(quotas[at]);
  let left = total - sum(machines);
  for (const at of heaviestFirst.sort((a, b) => (quotas[b] % 1) - (quotas[a] % 1))) {
    machines[at] += Math.min(1, left);
    left = Math.max(0, left - 1);
  }
  return machines;
}
