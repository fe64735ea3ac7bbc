import type { Forecaster } from '../forecaster';
import { MAX_PERIODS } from '../panel';
import { setQuantiles } from '../spread';
import { LOWEST_INDEX, Season } from './season';
import { LocalLine } from './trend';

const adjusted = new Float64Array(MAX_PERIODS);

/**
 * `trend` on the series with its season taken out, times the season again. Where an index is small, dividing by it
 * would blow up the noise, so there the gap to the season's own expectation is taken as it is.
 */
export const seasonal: Forecaster = {
  prepare(task) {
    const season = new Season(task.seasonLength);
    const line = new LocalLine(task);
    return (series, outlook) => {
      const { values, length } = series;
      const { indexes, parameters } = season.fit(values, length);
      let recent = series.mean();
      for (let at = 0; at < length; at++) {
        const index = indexes[at % season.length];
        adjusted[at] = index >= 0.5 ? values[at] / index : recent + 2 * (values[at] - index * recent);
        recent += 0.3 * (adjusted[at] - recent);
      }
      line.fit(adjusted, length);
      const overfit = (length + parameters) / (length - parameters);
      const whole = task.quantiles.length > 0 && series.isWhole();
      for (let lead = 0; lead < task.horizon; lead++) {
        const index = Math.max(LOWEST_INDEX, indexes[(length + lead) % season.length]);
        outlook.mean[lead] = line.meanAt(lead) * index;
        if (task.quantiles.length === 0) continue;
        setQuantiles(outlook, task.quantiles, lead, line.varianceAt(lead) * overfit * index ** 1.5, whole);
      }
    };
  },
};
