import { CRITICALITIES, compareText, InputError, type PlanContext, type SiteRecord } from '@sparewise/domain';

/** A least line fill for some of the catalogue's lines. `local` counts only what is filled where it arises. */
export interface Goal {
  kind: 'catalogue' | 'criticality' | 'site' | 'local';
  name: string;
  target: number;
}

/** The goal that comes first in every list. */
export const CATALOGUE = 0;

export function goalsOf({ settings, sites }: PlanContext): Goal[] {
  const { criticality_targets, site_targets, local_target } = settings.optimal;
  const goals: Goal[] = [{ kind: 'catalogue', name: '', target: settings.service_level }];
  for (const name of CRITICALITIES) {
    const target = criticality_targets[name];
    if (target !== undefined) goals.push({ kind: 'criticality', name, target });
  }
  for (const [name, target] of Object.entries(site_targets).sort(([a], [b]) => compareText(a, b))) {
    if (!sites.some(({ site }) => site === name)) {
      const known = sites.slice(0, 20).map(({ site }) => site);
      throw new InputError(`optimal.site_targets: there is no site ${name} (known: ${known.join(', ')})`);
    }
    goals.push({ kind: 'site', name, target });
  }
  if (local_target !== undefined) goals.push({ kind: 'local', name: '', target: local_target });
  return goals;
}

/** The goals, other than the local one, that a site's lines count toward. A part with its own target answers to that alone. */
export function goalsAt({ site, terms }: SiteRecord, goals: Goal[]): number[] {
  if (terms.serviceLevel !== undefined) return [];
  const indexes = [CATALOGUE];
  goals.forEach(({ kind, name }, at) => {
    if ((kind === 'site' && name === site) || (kind === 'criticality' && name === terms.criticality)) indexes.push(at);
  });
  return indexes;
}

/** What a plan is expected to give. The lists follow the goals. */
export class Outcome {
  readonly lines: number[];
  readonly filled: number[];
  yearlyCost = 0;
  stockValue = 0;
  /** Stocks whose rule in force it changes. */
  changes = 0;

  constructor(goals: Goal[]) {
    this.lines = goals.map(() => 0);
    this.filled = goals.map(() => 0);
  }

  /** A goal without lines is met whatever the plan. */
  fill(goal: number): number {
    return this.lines[goal] > 0 ? this.filled[goal] / this.lines[goal] : 1;
  }
}
