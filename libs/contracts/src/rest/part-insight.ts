import { CRITICALITIES, type PartInsight, PERIODS } from '@sparewise/domain';
import { z } from 'zod';
import { ruleField, schemaOf } from './fields';
import { moveSchema } from './review-summary';

const [text, figure] = [z.string(), z.number()];
const day = z.int().describe('Days since 1970-01-01.');

const stockPath = z
  .object({
    site: text,
    rule: ruleField,
    days: z.array(day),
    onHand: z.array(figure),
    shortDays: z.array(day),
    lines: figure,
    filledLines: figure,
  })
  .meta({ id: 'StockPath' });

const site = z.object({
  site: text,
  terms: z.object({ unitCost: figure, leadTimeDays: figure, criticality: z.enum(CRITICALITIES).optional() }),
  stock: z.object({ onHand: figure, onOrder: figure, reserved: figure }).optional(),
  profile: z.object({
    pattern: text,
    withdrawals: figure,
    withdrawalsPerYear: figure,
    unitsPerYear: figure,
    deviationPerPeriod: figure,
    method: text.optional(),
    outliers: z.array(z.object({ day, quantity: figure })).optional(),
  }),
  history: z.array(z.object({ date: text, quantity: figure })),
  forecast: z.array(z.object({ date: text, mean: figure, low: figure, high: figure })),
  leadTimeDemand: z.array(z.object({ from: figure, to: figure, probability: figure })),
  stockBefore: stockPath,
  stockAfter: stockPath,
});

export const partInsightSchema = schemaOf<PartInsight>('PartInsight')(
  z.object({
    part: text,
    description: text.optional(),
    family: text.optional(),
    centralSite: text,
    period: z.enum(PERIODS),
    sites: z.array(site),
    moves: z.array(moveSchema),
  }),
);
