import { z } from 'zod';

export const FORECAST_METHODS = [
  'auto',
  'moving-average',
  'ses',
  'croston',
  'croston-tuned',
  'sba',
  'modified-sba',
  'tsb',
  'adida',
  'imapa',
  'bootstrap',
  'negative-binomial',
  'trend',
  'seasonal',
  'installed-base',
  'svr',
  'pooled',
  'learned',
] as const;
export type ForecastMethod = (typeof FORECAST_METHODS)[number];

export const SVR_KERNELS = ['linear', 'radial', 'polynomial', 'sigmoid'] as const;
export type SvrKernel = (typeof SVR_KERNELS)[number];

const smoothingRange = 'must be above 0 and at most 1';
const scope = z.enum(['part', 'family']);

export const forecastSettings = z.strictObject({
  /** Without one, a part's rate is the mean of its history, and `optimal` uses its pooled model. */
  method: z.enum(FORECAST_METHODS).optional(),
  /** How many periods to add up before forecasting, or for what to choose that number by backtest. */
  aggregation: z
    .union([z.int().min(1).max(366), scope], 'must be a number of periods from 1 to 366, part or family')
    .optional(),
  smoothing: z.number().gt(0, smoothingRange).max(1, smoothingRange).optional(),
  /** Periods in the moving average. */
  window: z.int().min(1).optional(),
  svr_kernel: z.enum(SVR_KERNELS).optional(),
  svr_tuning: scope.optional(),
});
