import { type ForecastMethod, InputError } from '@sparewise/domain';
import {
  emptyForecasts,
  type ForecastModel,
  type ForecastOptions,
  learnModelInRounds,
  type Panel,
  type PanelForecast,
  seriesCount,
  sharedPanel,
} from '@sparewise/engine-forecast';
import { Crew } from '@sparewise/platform-runtime';
import { availableParallelism } from 'node:os';
import * as tasks from './panels.worker';

const MOST_THREADS = 64;
/** With this many slices each, the threads finish close together. */
const SLICES_PER_THREAD = 32;

/**
 * Forecasts panels on several threads, the caller's among them, with the numbers that one thread gives. The others start
 * at once and are kept until `close`, though they do not keep the process alive. Results are in shared memory. A panel is
 * first copied there, unless it comes from `sharedPanel`.
 */
export class ForecastThreads {
  private readonly crew: Crew<typeof tasks>;

  constructor(threads = Math.min(availableParallelism(), MOST_THREADS)) {
    if (!Number.isInteger(threads) || threads < 1 || threads > MOST_THREADS) {
      throw new InputError(`threads must be a whole number from 1 to ${MOST_THREADS}, not ${threads}`);
    }
    this.crew = new Crew('panels', tasks, threads);
    this.crew.start();
  }

  async forecastPanel(panel: Panel, options: ForecastOptions): Promise<PanelForecast> {
    return (await this.forecastPanelByEach(panel, [options.method ?? 'auto'], options))[0];
  }

  async forecastPanelByEach(
    given: Panel,
    methods: readonly ForecastMethod[],
    options: Omit<ForecastOptions, 'method'>,
  ): Promise<PanelForecast[]> {
    const { crew } = this;
    const panel = sharedPanel(given);
    const models: ForecastModel[] = [];
    for (const method of methods) {
      models.push(
        await learnModelInRounds(panel, { ...options, method }, crew.threads, (round) =>
          crew.all('learnRound', round, round.stages),
        ),
      );
    }
    const count = seriesCount(panel);
    const results = emptyForecasts(count, models, SharedArrayBuffer);
    const size = Math.max(1, Math.ceil(count / (SLICES_PER_THREAD * crew.threads)));
    await crew.all('forecastSlice', { panel, models, results, size }, Math.ceil(count / size));
    return results;
  }

  close(): Promise<void> {
    return this.crew.close();
  }
}
