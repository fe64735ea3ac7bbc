import type { CostBasis, Evaluation, Proof, ProofEntry, ReviewSummary, StudySample } from '@sparewise/domain';
import { counted, money, percent, whole } from '../format';

export const BASIS_NAMES: Record<CostBasis, string> = {
  calibrated: 'the demand model fitted to this catalogue',
  'sp-lace': 'the equations of SP-LACE (Cantini et al. 2023), which take demand as Poisson or normal',
};

export const entryName = ({ name }: ProofEntry): string => (name === 'today' ? 'Today’s policies' : name);

export function hasTransfers({ before, after }: Evaluation): boolean {
  return [before, after].some((each) => each && each.localLineFill !== each.lineFill);
}

export function describeScope({ strategy, historyStart, asOf, evaluation }: ReviewSummary): string {
  const { parts, sites } = evaluation.counts;
  return `${counted(parts, 'part')} at ${counted(sites, 'site')}, strategy ${strategy}, history from ${historyStart} to ${asOf}`;
}

/** Empty where the study covers the whole catalogue. */
export function describeSample({ parts, ofParts }: StudySample): string {
  return parts < ofParts ? `a sample of ${whole(parts)} of the ${whole(ofParts)} parts` : '';
}

export function describeDeployment({ counts }: Evaluation): string {
  const shares = [
    `${whole(counts.stocked)} stocked`,
    counts.suppliedFromElsewhere > 0 && `${whole(counts.suppliedFromElsewhere)} supplied from another site`,
    counts.boughtOnDemand > 0 && `${whole(counts.boughtOnDemand)} bought on demand`,
  ];
  return shares.filter(Boolean).join(', ');
}

/** The verdict, always with cost and service together. */
export function describeVerdict({ evaluation, currency }: ReviewSummary): string {
  const { before, after, saving, verdict, startingPoint } = evaluation;
  if (!before || !saving) {
    return `The plan is expected to cost ${money(after.cost.total - after.cost.review, currency)} a year and to fill ${percent(after.lineFill)} of withdrawals from stock. No saving is claimed: there are no current policies or past orders to compare with.`;
  }
  if (verdict === 'unchanged') return 'No policy changes: today’s policies stand.';
  const today = startingPoint === 'orders' ? 'the way you have been ordering' : 'today’s policies';
  const amount = money(Math.abs(saving.yearly), currency);
  const [was, now] = [percent(before.lineFill), percent(after.lineFill)];
  const fill =
    was === now
      ? `line fill stays at ${now}`
      : `line fill ${after.lineFill > before.lineFill ? 'rises' : 'falls'} from ${was} to ${now}`;
  const cost =
    saving.yearly >= 0
      ? `The plan saves ${amount} a year against ${today}`
      : `The plan costs ${amount} a year more than ${today}`;
  if (verdict === 'saves') return `${cost}, and ${fill}.`;
  if (verdict === 'saves-with-less-service') return `${cost}, but ${fill}.`;
  if (saving.yearly >= 0) {
    return `${cost}, which does not repay the review’s ${money(after.cost.review, currency)} in the first year; ${fill}.`;
  }
  return verdict === 'buys-service'
    ? `${cost}, and buys service with it: ${fill}.`
    : `${cost}, and ${fill}. On these figures it does not pay.`;
}

/** What the review's own strategy promised and achieved. Undefined without a proof. */
export function describeProof({ period, entries, sample }: Proof, strategy: string): string | undefined {
  if (!period) return undefined;
  const scope = describeSample(sample);
  const setting = `Planned as of ${period.plannedAsOf} with no sight of what followed, then replayed to ${period.replayedTo}${scope && ` on ${scope}`}`;
  const own = entries.find(({ name }) => name === strategy);
  if (!own) return `${setting}.`;
  return `${setting}, the ${strategy} strategy promised to fill ${percent(own.promisedLineFill)} of withdrawals from stock and filled ${percent(own.lineFill)} of the ${whole(own.lines)} that came.`;
}

const replayedToday = ({ proof }: Evaluation): number | undefined =>
  proof.entries.find(({ name }) => name === 'today')?.lineFill;

/** A warning where the replay disagrees with what the model makes of today's policies. */
export function describeDoubt({ evaluation }: ReviewSummary): string | undefined {
  const { before, verdict } = evaluation;
  const replayed = replayedToday(evaluation);
  if (!before || replayed === undefined || verdict === 'unchanged' || Math.abs(replayed - before.lineFill) < 0.02)
    return undefined;
  return `In the replay the imported policies filled ${percent(replayed)}, so the model may ${replayed > before.lineFill ? 'underrate' : 'overrate'} them.`;
}

/** The cheapest point of the curve that fills as much as today does, by the model and by the replay. */
export function describeLikeForLike({ findings, evaluation, currency }: ReviewSummary): string | undefined {
  const { before, after, basis, verdict } = evaluation;
  if (!before || basis !== 'calibrated' || verdict === 'saves' || verdict === 'unchanged') return undefined;
  const today = Math.max(before.lineFill, replayedToday(evaluation) ?? 0);
  const point = findings.curve?.toSorted((a, b) => a.lineFill - b.lineFill).find(({ lineFill }) => lineFill >= today);
  if (!point || point.yearlyCost >= before.cost.total || Math.abs(point.lineFill - after.lineFill) < 0.005)
    return undefined;
  return `Like for like, a plan that fills ${percent(point.lineFill)} would cost ${money(point.yearlyCost, currency)} a year, against ${money(before.cost.total)} today.`;
}

export function describeDefault(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value);
}
