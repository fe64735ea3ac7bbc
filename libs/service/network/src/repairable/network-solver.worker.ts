import { type NetworkProblem, type NetworkSolution, solveNetwork } from '@sparewise/engine-repairable';
import loadHighs, { type Highs } from 'highs';
import type { MessagePort } from 'node:worker_threads';

let highs: Promise<Highs> | undefined;

/** `deadline` is a time as `Date.now()` gives it. Each step of the search is posted to `steps`. */
export async function solve(task: {
  problem: NetworkProblem;
  deadline: number;
  steps: MessagePort;
}): Promise<NetworkSolution> {
  return solveNetwork(await (highs ??= loadHighs()), task.problem, {
    secondsLeft: () => (task.deadline - Date.now()) / 1000,
    report: (step) => task.steps.postMessage(step),
  });
}
