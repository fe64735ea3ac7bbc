// Forecasting on several threads. The engine starts none: it cuts the work into pieces on shared memory, and any order
// of the pieces gives the numbers of one thread.
import { describingRound, type LearningRound, lessonsOf, planCourse, trainingRounds } from './learned/course';
import { learned } from './learned/learned';
import { zerosIn } from './memory';
import { FORECASTERS } from './methods';
import { type ForecastModel, learnModel } from './model';
import { type ForecastOptions, resolveOptions } from './options';
import type { Panel } from './panel';

/** The panel with its values in memory that threads share. They are copied unless they are there already. */
export function sharedPanel(panel: Panel): Panel {
  if (panel.values.buffer instanceof SharedArrayBuffer) return panel;
  const values = zerosIn(SharedArrayBuffer, Float64Array, panel.values.length);
  values.set(panel.values);
  return { ...panel, values };
}

/**
 * What `learnModel` gives. Where the method trains networks on several threads, `runRound` is called for each round of that work, and must
 * have `learnRound` run every stage of it once. Some rounds are under way together.
 */
export async function learnModelInRounds(
  panel: Panel,
  options: ForecastOptions,
  threads: number,
  runRound: (round: LearningRound) => Promise<unknown>,
): Promise<ForecastModel> {
  const task = resolveOptions(options);
  const isShared = threads > 1 && task.aggregation === 1 && FORECASTERS[task.method].learn === learned.learn;
  if (!isShared) return learnModel(panel, options);
  const [course, drawn] = planCourse(panel, task, SharedArrayBuffer);
  const trainings = await Promise.all(
    Array.from(drawn, (training) => runRound(describingRound(course, training)).then(() => training)),
  );
  for (const round of trainingRounds(course, trainings)) await runRound(round);
  return { task, levels: [1], lessons: [lessonsOf(course, trainings)], categoryLevels: [] };
}
