export { replay, type ReplayOptions, type SiteReplay, stockPaths } from './replay';
