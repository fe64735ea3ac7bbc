import type { Forecaster } from '../forecaster';
import { learnAlone, type LearnedLessons } from './course';
import { Description } from './features';
import { Hurdle } from './hurdle';
import { Network, OUTPUTS } from './network';
import { fillTerms } from './terms';

/**
 * A hurdle model whose parameters come from small networks, trained on past origins of the whole catalogue. So it learns
 * from this catalogue how fast demand fades, what follows a long silence and how far one size predicts the next. With few
 * series it stays near each one's own discounted frequency and size. It forecasts zero where there never was demand.
 *
 * Each head of the `Hurdle` is its first estimate from the `Description`, plus the networks' mean outputs times the terms:
 * a constant, the lead, the part's own season and the catalogue's.
 *
 * Example: alone, 0, 4, 0, 4 is too little to train on. Half of its periods have demand, and the later ones count for
 * more, so the chance is 0.509. The mean size is 4, which gives 2.04 units a period.
 */
export const learned: Forecaster<LearnedLessons> = {
  learn: learnAlone,

  prepare(task, lessons) {
    const networks = lessons.networks.map((weights) => new Network(Float64Array.from(weights)));
    const outputs = new Float64Array(OUTPUTS);
    const description = new Description(task);
    const hurdle = new Hurdle();
    const season = Float64Array.from(lessons.logIndexes);
    return (series, { mean, quantiles }) => {
      if (!description.describe(series)) {
        for (const row of [mean, ...quantiles]) row.fill(0);
        return;
      }
      outputs.fill(0);
      for (const network of networks) {
        network.forward(description.features, 0);
        for (let at = 0; at < OUTPUTS; at++) outputs[at] += network.outputs[at] / networks.length;
      }
      for (let lead = 0; lead < task.horizon; lead++) {
        fillTerms(hurdle.terms, series, lead, description, lessons.longestLead, season);
        hurdle.combine(description.estimates, 0, outputs);
        const chance = hurdle.chance();
        mean[lead] = chance * hurdle.meanSize();
        for (let at = 0; at < task.quantiles.length; at++) {
          const share = 1 - (1 - task.quantiles[at]) / chance;
          const size = share > 0 ? hurdle.sizeQuantile(share) : 0;
          quantiles[at][lead] = description.whole && share > 0 ? Math.max(1, Math.round(size)) : size;
        }
      }
    };
  },
};
