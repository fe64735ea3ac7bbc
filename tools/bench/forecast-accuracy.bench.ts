import { backtest, type DemandSeries, toPanel } from '@sparewise/engine-forecast';
import { mean } from '@sparewise/engine-statistics';
import { type Benchmark, type Figure, publicData } from './benchmark';
import { carparts, historyAndFuture } from './forecast-data';

const QUANTILES = [0.9, 0.95, 0.99];

/** `best` is the best that the data's README gives for statsforecast, the history's own quantiles and LightGBM. */
const SETS: { name: string; read: (path: string) => DemandSeries[]; best: { rmsse: number; pinball: number[] } }[] = [
  { name: 'carparts.csv', read: carparts, best: { rmsse: 1.033, pinball: [0.484, 0.347, 0.128] } },
  {
    name: 'raf',
    read: (folder) => historyAndFuture(folder, '1996-01-01', 60 + 12),
    best: { rmsse: 3.29, pinball: [0.653, 0.553, 0.31] },
  },
  {
    name: 'oil',
    read: (folder) => historyAndFuture(folder, '1997-12-01', 33 + 12),
    best: { rmsse: 1.494, pinball: [0.476, 0.462, 0.266] },
  },
];

const shown = (value: number): string => value.toFixed(3);

/** The default method on the twelve months that it never saw. */
export const run: Benchmark = async () =>
  SETS.flatMap(({ name, read, best }): Figure[] => {
    const path = publicData(name);
    if (!path) return [{ what: name, measured: 'skipped: the public data is absent' }];
    const panel = toPanel(read(path));
    const [{ rmsse, pinball }] = backtest(panel, { methods: ['auto'], horizon: 12, quantiles: QUANTILES });
    const methods = ['croston', 'croston-tuned', 'sba', 'tsb', 'adida', 'imapa'] as const;
    const classic = backtest(panel, { methods, horizon: 12, compat: 'statsforecast' }).map((errors) => errors.rmsse);
    return [
      { what: `${name}: RMSSE of the best of statsforecast's six methods`, measured: shown(Math.min(...classic)) },
      { what: `${name}: RMSSE of auto`, measured: shown(rmsse), target: shown(best.rmsse), met: rmsse <= best.rmsse },
      {
        what: `${name}: mean pinball loss of auto (at 0.9, 0.95, 0.99)`,
        measured: `${shown(mean(pinball))} (${pinball.map(shown).join(', ')})`,
        target: shown(mean(best.pinball)),
        met: mean(pinball) <= mean(best.pinball),
      },
    ];
  });
