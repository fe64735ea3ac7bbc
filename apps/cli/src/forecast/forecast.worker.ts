import type { ForecastMethod } from '@sparewise/domain';
import {
  backtest,
  type BacktestOptions,
  findOutliers,
  MAX_PERIODS,
  type MethodAccuracy,
  type Panel,
  seriesCount,
} from '@sparewise/engine-forecast';

export { learnRound } from '@sparewise/engine-forecast';
export { readPiece } from './clean-lines';
export { fillShare } from './filling';
export { forecastSlice } from './forecast-rows';

export function backtestMethod(job: {
  panel: Panel;
  options: BacktestOptions;
  methods: readonly ForecastMethod[];
}): (at: number) => MethodAccuracy {
  return (at) => backtest(job.panel, { ...job.options, methods: [job.methods[at]] })[0];
}

/** For each slice of `size` series, its outliers, as the series and the place in it. */
export function findSliceOutliers({ panel, size }: { panel: Panel; size: number }): (slice: number) => number[][] {
  const { values, offsets } = panel;
  const sizes = new Float64Array(MAX_PERIODS + 1);
  return (slice) => {
    const found: number[][] = [];
    // V8 would compile a loop of our own three times over, on each thread.
    offsets.subarray(slice * size, Math.min(seriesCount(panel), (slice + 1) * size)).forEach((start, place) => {
      const index = slice * size + place;
      for (const at of findOutliers(values.subarray(start, offsets[index + 1]), sizes)) found.push([index, at]);
    });
    return found;
  };
}
