import { learnModel, learnModelInRounds, learnRound, toPanel } from '.';
import { IS_BUSY } from './learned/training';
import { poissonSeries } from './series.fixture';

test('training gives the model of one thread, even where stages find their networks busy', async () => {
  const panel = toPanel(poissonSeries(40, 30, (index) => 0.1 + index / 20));
  const options = { method: 'learned', horizon: 3 };
  let trainingRounds = 0;
  const model = await learnModelInRounds(panel, options, 4, async (round) => {
    // In the first round, other threads seem to hold two of the networks.
    const held = round.work === 'train' && ++trainingRounds === 1 ? round.trainings.slice(1) : [];
    const run = learnRound(round);
    for (const { progress } of held) progress[IS_BUSY] = 1;
    for (let stage = round.stages - 1; stage >= 0; stage--) run(stage);
    for (const { progress } of held) progress[IS_BUSY] = 0;
  });
  expect(trainingRounds).toBe(2);
  expect(model).toEqual(learnModel(panel, options));
});
