// Plans a public set with `sparewise plan`, and has the data's own scoring script replay the demand that followed.
import type { StockRule } from '@sparewise/domain';
import { packagePath } from '@sparewise/platform-runtime';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Figure, median, secondsFor } from './benchmark';

export interface JudgedPlan {
  lineFill: number;
  yearlyCost: number;
  /** The whole command. */
  seconds: number;
  /** The path of policies.csv. */
  policies: string;
}

export const NO_PUBLIC_SETS: Figure = { what: 'Public sets', measured: 'skipped: set SPAREWISE_DATA to their folder' };

export const node = (...args: string[]): string =>
  execFileSync(process.execPath, args, { encoding: 'utf8', stdio: 'pipe' });

export type Judgement = Record<
  | 'line_fill'
  | 'wait_days'
  | 'weighted_wait_days'
  | 'yearly_cost'
  | 'cost_with_transfers'
  | 'unit_fill'
  | 'transfers_per_year'
  | 'stock_value'
  | 'orders_per_year',
  number
>;

function judge(set: string, policies: string): Judgement {
  return JSON.parse(node(join(set, '..', '..', 'tools', 'judge.mjs'), set, policies)) as Judgement;
}

/** Writes the rules to `file` on the way. */
export function judgeRules(
  set: string,
  rules: { part: string; site: string; rule: StockRule }[],
  file: string,
): Judgement {
  const lines = rules.map(({ part, site, rule }) => {
    const levels = rule.stocked ? [rule.reorderPoint, rule.orderQuantity] : ['', ''];
    return [part, site, rule.stocked, rule.suppliedFrom, ...levels].join();
  });
  writeFileSync(file, ['part,site,stocked,supplied_from,reorder_point,order_quantity', ...lines, ''].join('\n'));
  return judge(set, file);
}

/** `input` is the set's own input folder, or a changed copy of it. */
export async function judgedPlan(set: string, input: string, flags: string[], scratch: string): Promise<JudgedPlan> {
  const out = mkdtempSync(join(scratch, 'plan-'));
  const seconds = await secondsFor(() => node(packagePath('bin', 'sparewise'), 'plan', input, '--out', out, ...flags));
  const policies = join(out, 'policies.csv');
  const scored = judge(set, policies);
  return { lineFill: scored.line_fill, yearlyCost: scored.yearly_cost, seconds, policies };
}

export function timeFigure(name: string, plans: JudgedPlan[]): Figure {
  const seconds = median(plans.map((plan) => plan.seconds));
  return {
    what: `${name}: \`plan\`, median`,
    measured: `${seconds.toFixed(1)} s`,
    target: 'under 10 s',
    met: seconds < 10,
  };
}
