// The intermittent methods' loops, in AssemblyScript. The build compiles them to WebAssembly, and src/series-block.ts
// calls them. The variables of these modules belong to one instance, so each caller has its own scratch space.
export { adida, imapa } from './adida';
export { findDemands, offsets, rates, values } from './block';
export { croston, crostonTuned, tsb } from './croston';
