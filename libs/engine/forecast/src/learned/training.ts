import type { Random } from '@sparewise/engine-statistics';
import { type Memory, zerosIn } from '../memory';
import { type Examples, MOST_LEADS } from './examples';
import { FEATURES, HEAD_COUNT } from './features';
import { Hurdle } from './hurdle';
import { Network, OUTPUTS, TERMS, WEIGHTS } from './network';

/** A full sample then gives 2,500 steps, and a catalogue of a few dozen series still gives some tens. */
const BATCH = 64;
const PASSES = 4;
/** Adam moves a weight by about this much a step, so a few hundred steps can take it anywhere within -1 to 1. */
const LEARNING_RATE = 0.015;
/** Adam's first steps are full strides whatever the evidence. Starting slowly keeps a tiny catalogue from them. */
const WARM_UP_STEPS = 100;
/** The weights' prior precision. It counts for less as the examples grow in number. */
const PRIOR_PRECISION = 12;

/** What Adam's running means of the slope and of its square keep at each step, and its guard against dividing by zero. */
const ADAM = { momentumKept: 0.9, momentumStep: 0.1, energyKept: 0.99, energyStep: 0.01, guard: 1e-8 };

/** The places in `Training.progress`. */
export const [STEPS_TAKEN, IS_BUSY] = [0, 1];

/** One network's training, as plain data. All its luck is drawn beforehand, so any thread can take it further. */
export interface Training {
  examples: Examples;
  steps: number;
  /** The examples of each step's batch. */
  batches: Int32Array;
  weights: Float64Array;
  momentum: Float64Array;
  energy: Float64Array;
  /** By this, threads take turns at it. */
  progress: Int32Array;
}

/** Draws the first weights, and shuffles the examples anew for each pass. */
export function drawTraining(examples: Examples, random: Random, memory: Memory): Training {
  const [weights, momentum, energy] = [0, 1, 2].map(() => zerosIn(memory, Float64Array, WEIGHTS));
  weights.set(Network.untrained(random).weights);
  const steps = Math.floor((PASSES * examples.count) / BATCH);
  const batches = zerosIn(memory, Int32Array, steps * BATCH);
  fillShuffled(batches, examples.count, random);
  return { examples, steps, batches, weights, momentum, energy, progress: zerosIn(memory, Int32Array, 2) };
}

/** Fills `drawn` with one shuffle after another of the numbers below `count`. */
function fillShuffled(drawn: Int32Array, count: number, random: Random): void {
  const order = new Int32Array(count).map((_, at) => at);
  for (let at = 0; at < drawn.length; at++) {
    const place = at % count;
    const other = place + Math.floor(random() * (count - place));
    drawn[at] = order[other];
    order[other] = order[place];
    order[place] = drawn[at];
  }
}

/** One step of Adam (Kingma and Ba 2015), at a rate that rises and then falls to zero. It clears the gradient. */
function descend({ weights, momentum, energy, examples, steps }: Training, step: number, gradient: Float64Array): void {
  const rate = LEARNING_RATE * Math.min(1, step / WARM_UP_STEPS) * (1 - step / steps);
  const decay = PRIOR_PRECISION / examples.count;
  const stride = (rate * Math.sqrt(1 - ADAM.energyKept ** (step + 1))) / (1 - ADAM.momentumKept ** (step + 1));
  for (let at = 0; at < WEIGHTS; at++) {
    const slope = gradient[at] / (BATCH * MOST_LEADS) + decay * weights[at];
    momentum[at] += ADAM.momentumStep * (slope - momentum[at]);
    energy[at] += ADAM.energyStep * (slope * slope - energy[at]);
    weights[at] -= (stride * momentum[at]) / (Math.sqrt(energy[at]) + ADAM.guard);
    gradient[at] = 0;
  }
}

function outputSlopes(
  examples: Examples,
  example: number,
  network: Network,
  hurdle: Hurdle,
  slopes: Float64Array,
): void {
  const { outcomes, estimates, leadCounts, whole } = examples;
  network.forward(examples.features, example * FEATURES);
  for (let output = 0; output < OUTPUTS; output++) slopes[output] = 0;
  for (let which = 0; which < leadCounts[example]; which++) {
    const start = (example * MOST_LEADS + which) * TERMS;
    for (let term = 1; term < TERMS; term++) hurdle.terms[term] = outcomes[start + term];
    const demand = outcomes[start];
    hurdle.combine(estimates, example * HEAD_COUNT, network.outputs, demand > 0 ? HEAD_COUNT : 1);
    hurdle.addSlopes(demand, whole[example] === 1, slopes);
  }
}

/** Fits the weights by penalised maximum likelihood, over the steps from `first` up to, but not including, `end`. */
export function train(training: Training, { first, end }: { first: number; end: number }): void {
  const { examples, batches } = training;
  const [network, hurdle] = [new Network(training.weights), new Hurdle()];
  const [slopes, gradient] = [new Float64Array(OUTPUTS), new Float64Array(WEIGHTS)];
  for (let step = first; step < end; step++) {
    for (let at = step * BATCH; at < (step + 1) * BATCH; at++) {
      outputSlopes(examples, batches[at], network, hurdle, slopes);
      network.backward(examples.features, batches[at] * FEATURES, slopes, gradient);
    }
    descend(training, step, gradient);
  }
}
