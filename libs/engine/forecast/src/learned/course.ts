import { seededRandom, sum } from '@sparewise/engine-statistics';
import type { Memory } from '../memory';
import type { ForecastTask } from '../options';
import { type Panel, seriesIndexes, thinned } from '../panel';
import { type Course, describeExamples, drawExamples } from './examples';
import { type Calendar, catalogueSeason } from './terms';
import { drawTraining, IS_BUSY, STEPS_TAKEN, train, type Training } from './training';

/** With two examples from each, this many series already fill a network's sample. */
const MOST_SERIES = 20_000;
/** Each is trained on a sample of its own. Their mean depends less on the luck of the draw. */
const NETWORKS = 3;
/** Even a forecast of one period trains on this many, since each gives the fit one more outcome. */
const FEWEST_LEADS = 6;
/** Each network's work is cut into this many parts, so that threads of unlike speed still finish together. */
const PARTS = 12;

export interface LearnedLessons extends Calendar {
  /** Each network's weights. */
  networks: number[][];
}

/** Stages of a course that may run side by side, as plain data. They fill in the trainings. */
export interface LearningRound {
  course: Course;
  work: 'describe' | 'train';
  trainings: Training[];
  stages: number;
}

/** The trainings are drawn one by one as they are asked for, so work on the first need not wait for the last. */
export function planCourse(panel: Panel, task: ForecastTask, memory: Memory): [Course, Iterable<Training>] {
  const members = thinned(seriesIndexes(panel), MOST_SERIES);
  const { offsets } = panel;
  const longest = members.reduce((most, index) => Math.max(most, offsets[index + 1] - offsets[index]), 0);
  const longestLead = Math.min(Math.max(task.horizon, FEWEST_LEADS) - 1, longest >> 1);
  const calendar = { longestLead, logIndexes: catalogueSeason(panel, members, task) };
  function* drawTrainings(): Iterable<Training> {
    const random = seededRandom(1);
    for (let network = 0; network < NETWORKS; network++) {
      yield drawTraining(drawExamples(panel, members, calendar, random, memory), random, memory);
    }
  }
  return [{ panel, task, calendar }, drawTrainings()];
}

/** The round that describes one network's examples. It may run beside any other network's. */
export function describingRound(course: Course, training: Training): LearningRound {
  return { course, work: 'describe', trainings: [training], stages: PARTS };
}

function stepsLeft({ steps, progress }: Training): number {
  return steps - Atomics.load(progress, STEPS_TAKEN);
}

/** The rounds that follow all describing, one after another. Another is needed where stages found every network busy. */
export function* trainingRounds(course: Course, trainings: Training[]): Iterable<LearningRound> {
  for (;;) {
    const stages = sum(trainings.map((training) => Math.ceil(stepsLeft(training) / stepsPerPart(training))));
    if (stages === 0) return;
    yield { course, work: 'train', trainings, stages };
  }
}

function stepsPerPart({ steps }: Training): number {
  return Math.max(1, Math.ceil(steps / PARTS));
}

/** Takes a part further the network that has most left to do, of those that no other thread is training. */
function trainFreeNetwork(trainings: Training[]): void {
  for (const training of trainings.toSorted((a, b) => stepsLeft(b) - stepsLeft(a))) {
    const { progress, steps } = training;
    if (Atomics.exchange(progress, IS_BUSY, 1) === 1) continue;
    const first = Atomics.load(progress, STEPS_TAKEN);
    const end = Math.min(steps, first + stepsPerPart(training));
    train(training, { first, end });
    Atomics.store(progress, STEPS_TAKEN, end);
    Atomics.store(progress, IS_BUSY, 0);
    if (end > first) return;
  }
}

/** Gives the function that runs one stage of the round, by its place. */
export function learnRound({ course, work, trainings, stages }: LearningRound): (stage: number) => void {
  if (work === 'train') return () => trainFreeNetwork(trainings);
  const [{ examples }] = trainings;
  const boundary = (stage: number): number => Math.floor((stage * examples.count) / stages);
  return (stage) => describeExamples(examples, { first: boundary(stage), end: boundary(stage + 1) }, course);
}

/** The whole course on one thread. */
export function learnAlone(panel: Panel, task: ForecastTask): LearnedLessons {
  const [course, drawn] = planCourse(panel, task, ArrayBuffer);
  const trainings = Array.from(drawn, (training) => {
    describeExamples(training.examples, { first: 0, end: training.examples.count }, course);
    train(training, { first: 0, end: training.steps });
    return training;
  });
  return lessonsOf(course, trainings);
}

export function lessonsOf({ calendar }: Course, trainings: Training[]): LearnedLessons {
  return { ...calendar, networks: trainings.map(({ weights }) => Array.from(weights)) };
}
