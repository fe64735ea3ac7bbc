import type { ForecastMethod } from '@sparewise/domain';
import type { Forecaster } from '../forecaster';
import { svr } from '../svr/svr';
import { adida, imapa } from './adida';
import { movingAverage, ses } from './averages';
import { bootstrap } from './bootstrap';
import { croston, crostonTuned, modifiedSba, sba, tsb } from './croston';
import { installedBase } from './installed-base';
import { negativeBinomial } from './negative-binomial';

const standIn: Forecaster = {
  prepare(task) {
    const predict = negativeBinomial.prepare(task, null);
    return (series, outlook) => {
      predict(series, outlook);
      outlook.method = 'negative-binomial';
    };
  },
};

export const FORECASTERS: Record<ForecastMethod, Forecaster> = {
  auto: standIn,
  'moving-average': movingAverage,
  ses,
  croston,
  'croston-tuned': crostonTuned,
  sba,
  'modified-sba': modifiedSba,
  tsb,
  adida,
  imapa,
  bootstrap,
  'negative-binomial': negativeBinomial,
  trend: standIn,
  seasonal: standIn,
  'installed-base': installedBase,
  svr,
  pooled: standIn,
  learned: standIn,
};
