import { setFlagsFromString } from 'node:v8';

/**
 * Node.js 20 has no compiler between its baseline and its slow optimiser, which takes a third of a small review's
 * processor time. So a function must run about seven times as long before it is optimised, and less is inlined in it.
 * The workers fill every core, so threads that help to collect garbage only add to the work.
 */
const FLAGS = {
  'interrupt-budget': { sparing: 500_000, usual: 67_584 },
  'max-inlined-bytecode-size-cumulative': { sparing: 200, usual: 920 },
  'turbo-loop-peeling': { sparing: false, usual: true },
  'parallel-scavenge': { sparing: false, usual: true },
};

/** Any change of V8's flags makes it refuse cached code, its own included, so load all first, and end with `usual`. */
export function setOptimiser(manner: 'sparing' | 'usual'): void {
  if (!process.versions.node.startsWith('20.')) return;
  for (const [name, { [manner]: value }] of Object.entries(FLAGS))
    setFlagsFromString(typeof value === 'number' ? `--${name}=${value}` : `--${value ? '' : 'no-'}${name}`);
}
