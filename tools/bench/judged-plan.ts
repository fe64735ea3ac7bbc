// Plans a public set with `sparewise plan`, and has the data's own scoring script replay the demand that followed.
import { packagePath } from '@sparewise/platform-runtime';
import { execFileSync } from 'node:child_process';
import { mkdtempSync } from 'node:fs';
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

/** `input` is the set's own input folder, or a changed copy of it. */
export async function judgedPlan(set: string, input: string, flags: string[], scratch: string): Promise<JudgedPlan> {
  const out = mkdtempSync(join(scratch, 'plan-'));
  const seconds = await secondsFor(() => node(packagePath('bin', 'sparewise'), 'plan', input, '--out', out, ...flags));
  const policies = join(out, 'policies.csv');
  const judge = join(set, '..', '..', 'tools', 'judge.mjs');
  const scored = JSON.parse(node(judge, set, policies)) as { line_fill: number; yearly_cost: number };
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
