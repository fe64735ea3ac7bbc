import { type Criticality, type PartTerms, type PlanContext } from '@sparewise/domain';
import type { Random } from '@sparewise/engine-statistics';
import { type Article, ARTICLES, SIZES, type Use } from './articles';
import { drawOne, drawSkewed } from './draws';

/** The truth behind a part's history, which no planner gets to see. */
export interface PartDesign {
  description: string;
  family: string;
  use: Use;
  terms: PartTerms;
  /** At a branch of ordinary size. */
  withdrawalsPerYear: number;
  medianSize: number;
  sizeSpread: number;
  /** No demand comes before this day. */
  introducedDay: number;
  /** From this day on demand halves every six months. */
  fadingDay: number;
}

const USES: Record<Use, { withdrawalsPerYear: number; size: number; sizeSpread: number; leadTimeDays: number }> = {
  smooth: { withdrawalsPerYear: 6, size: 2.5, sizeSpread: 0.35, leadTimeDays: 12 },
  intermittent: { withdrawalsPerYear: 0.9, size: 1, sizeSpread: 0.25, leadTimeDays: 28 },
  lumpy: { withdrawalsPerYear: 1.4, size: 5, sizeSpread: 0.9, leadTimeDays: 18 },
  insurance: { withdrawalsPerYear: 0.12, size: 1, sizeSpread: 0, leadTimeDays: 75 },
};

const IMPACTS: Record<Criticality, string[]> = {
  vital: ['stop'],
  essential: ['quality', 'productivity'],
  desirable: ['none'],
};

const SHARE_FADING = 0.12;
const SHARE_NEW = 0.06;

function drawCriticality(random: Random, use: Use): Criticality {
  const [vital, essential] = use === 'insurance' ? [0.45, 0.85] : [0.12, 0.55];
  const draw = random();
  if (draw < vital) return 'vital';
  return draw < essential ? 'essential' : 'desirable';
}

function drawTerms(random: Random, { medianPrice, use, packSize }: Article, size: number): PartTerms {
  const unitCost = Math.max(0.05, Math.round(100 * drawSkewed(random, medianPrice * Math.sqrt(size / 40), 0.45)) / 100);
  const leadTimeDays = Math.min(365, Math.ceil(drawSkewed(random, USES[use].leadTimeDays, 0.55)));
  const criticality = drawCriticality(random, use);
  const terms: PartTerms = {
    unitCost,
    leadTimeDays,
    criticality,
    volume: Math.ceil(30 * unitCost) / 1e6,
    attributes: { production_impact: drawOne(random, IMPACTS[criticality]) },
  };
  if (random() < 0.3) terms.leadTimeDeviationDays = Math.ceil(leadTimeDays * 0.2);
  if (packSize) terms.packSize = packSize;
  else if (unitCost < 30 && random() < 0.25) terms.minOrder = 5;
  return terms;
}

export function designPart(random: Random, { historyStart, asOf }: PlanContext, activity: number): PartDesign {
  const article = drawOne(random, ARTICLES);
  const size = drawOne(random, SIZES);
  const typical = USES[article.use];
  const life = random();
  const turningDay = historyStart + (0.2 + 0.7 * random()) * (asOf - historyStart);
  return {
    description: `${article.name} ${article.sizeLabel.replace('#', String(size))}`,
    family: article.family,
    use: article.use,
    terms: drawTerms(random, article, size),
    withdrawalsPerYear: activity * drawSkewed(random, typical.withdrawalsPerYear, 0.8),
    medianSize: typical.size === 1 ? 1 : drawSkewed(random, typical.size, 0.5),
    sizeSpread: typical.sizeSpread,
    introducedDay: life > 1 - SHARE_NEW ? Math.floor(turningDay) : -Infinity,
    fadingDay: life < SHARE_FADING ? turningDay : Infinity,
  };
}
