import { DAYS_PER_YEAR, type Deployment, type ForecastPart, PERIOD_DAYS, type Settings } from '@sparewise/domain';
import { figure, rankOf } from '@sparewise/engine-sp-lace';
import { COST_WORDS, deploymentOf, VARIATION_WORDS } from './cells';
import { rate } from './criticality';
import type { MatrixSurvey } from './survey';

/** A part's cell at one site, and what the table says for it. */
export interface Placement {
  cell: string;
  deployment: Deployment;
  inWords: string;
  details: Record<string, number | string>;
}

const BASIS_WORDS = { given: '', scored: 'scored as ', default: 'taken as ' };

export function place(part: ForecastPart, at: number, survey: MatrixSurvey, settings: Settings): Placement {
  const { terms } = part.sites[at];
  const { unitsPerYear, deviationPerPeriod } = part.forecast.profiles[at];
  const perPeriod = (unitsPerYear * PERIOD_DAYS[settings.period]) / DAYS_PER_YEAR;
  const variation = perPeriod > 0 ? deviationPerPeriod / perPeriod : Infinity;
  const variationRank = settings.matrix.variation_limits.filter((limit) => variation > limit).length;
  const costRank = rankOf(terms.unitCost, survey.unitCost);
  const { criticality, basis, score } = rate(part.part, terms, survey.weighting, settings.matrix);
  const cell = 'HML'[costRank] + 'XYZ'[variationRank] + criticality[0].toUpperCase();
  const deployment = deploymentOf(cell, settings.matrix);
  const details: Placement['details'] = { deployment };
  if (perPeriod > 0) details.variation = figure(variation);
  if (score !== undefined) details.criticality_score = score;
  const demand = perPeriod > 0 ? VARIATION_WORDS[variationRank].toLowerCase() : 'no';
  const inWords = `${COST_WORDS[costRank]} cost, ${demand} demand, ${BASIS_WORDS[basis]}${criticality} (${cell}).`;
  return { cell, deployment, inWords, details };
}
