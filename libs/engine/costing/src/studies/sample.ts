import { compareText, type PartRecord, type PlanContext, type StudySample } from '@sparewise/domain';
import { hashToUnit } from '@sparewise/engine-statistics';

/** Whole parts that stand for a catalogue, sorted by name. */
export interface Sample {
  parts: PartRecord[];
  catalogue: { parts: number; weight: number };
}

interface Candidate {
  part: PartRecord;
  rank: number;
}

/**
 * The parts of lowest hash that together have at most `mostPolicies` sites, and at least one part. The order of
 * `parts` does not matter, and no more than twice the sample is held at a time.
 */
export function drawSample(parts: Iterable<PartRecord>, mostPolicies: number): Sample {
  const catalogue = { parts: 0, weight: 0 };
  const candidates: Candidate[] = [];
  let [cutOff, added] = [Infinity, 0];
  const trim = (): void => {
    candidates.sort((a, b) => a.rank - b.rank || compareText(a.part.part, b.part.part));
    let policies = 0;
    const first = candidates.findIndex(({ part }, at) => (policies += part.sites.length) > mostPolicies && at > 0);
    if (first >= 0) cutOff = candidates.splice(first)[0].rank;
    added = 0;
  };
  for (const part of parts) {
    catalogue.parts += 1;
    catalogue.weight += weightOf(part);
    const rank = hashToUnit(part.part);
    if (rank >= cutOff) continue;
    candidates.push({ part, rank });
    if ((added += part.sites.length) > mostPolicies) trim();
  }
  trim();
  return { parts: candidates.map(({ part }) => part).sort((a, b) => compareText(a.part, b.part)), catalogue };
}

/** A smaller sample of the same catalogue. */
export function narrowSample({ parts, catalogue }: Sample, mostPolicies: number): Sample {
  return { parts: drawSample(parts, mostPolicies).parts, catalogue };
}

export function sizeOf({ parts, catalogue }: Sample): StudySample {
  return { parts: parts.length, ofParts: catalogue.parts };
}

/** The context in which to plan the sample: a budget shrinks to the sample's share of it. */
export function contextFor({ parts, catalogue }: Sample, context: PlanContext): PlanContext {
  if (parts.length === catalogue.parts) return context;
  const share = parts.reduce((total, part) => total + weightOf(part), 0) / catalogue.weight || 1;
  const scaled = (budget?: number): number | undefined => budget && budget * share;
  const { optimal } = context.settings;
  const budgets = { stock_budget: scaled(optimal.stock_budget), yearly_budget: scaled(optimal.yearly_budget) };
  return { ...context, settings: { ...context.settings, optimal: { ...optimal, ...budgets } } };
}

/** A rough measure of the stock that a part needs: its price times the square root of its usage. */
function weightOf({ sites }: PartRecord): number {
  let weight = 0;
  for (const { terms, usage } of sites) {
    weight +=
      terms.unitCost *
      Math.sqrt(
        Math.max(
          0,
          usage.quantities.reduce((total, quantity) => total + quantity, 0),
        ),
      );
  }
  return weight;
}
