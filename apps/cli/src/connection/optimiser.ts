import { setFlagsFromString } from 'node:v8';

/**
 * Node.js 20 has no compiler between its baseline and its slow optimiser, which takes a third of a small review's
 * processor time. So a function must run about seven times as long before it is optimised, and less is inlined in it.
 */
const FLAGS = {
  sparing: '--interrupt-budget=500000 --max-inlined-bytecode-size-cumulative=200 --no-turbo-loop-peeling',
  usual: '--interrupt-budget=67584 --max-inlined-bytecode-size-cumulative=920 --turbo-loop-peeling',
};

/** Any change of V8's flags makes it refuse cached code, its own included, so load all first, and end with `usual`. */
export function setOptimiser(manner: keyof typeof FLAGS): void {
  if (process.versions.node.startsWith('20.')) setFlagsFromString(FLAGS[manner]);
}
