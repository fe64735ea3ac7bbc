export { classifyFile, type FileRole } from './classify';
export { readMapping, resolveMapping } from './mapping';
export type { InputBatch } from './outcome';
export { type InputItem, type InputOptions, readInput, refuseRejected } from './read-input';
export { readSettings } from './settings-file';
