import type { ForecastMethod } from '@sparewise/domain';
import type { Forecaster } from '../forecaster';
import { learned } from '../learned/learned';
import { svr } from '../svr/svr';
import { adida, imapa } from './adida';
import { auto } from './auto';
import { movingAverage, ses } from './averages';
import { bootstrap } from './bootstrap';
import { croston, crostonTuned, modifiedSba, sba, tsb } from './croston';
import { installedBase } from './installed-base';
import { negativeBinomial } from './negative-binomial';
import { pooled } from './pooled';
import { seasonal } from './seasonal';
import { trend } from './trend';

export const FORECASTERS: Record<ForecastMethod, Forecaster> = {
  auto,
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
  trend,
  seasonal,
  'installed-base': installedBase,
  svr,
  pooled,
  learned,
};
