export * from './api';
export { DOCUMENTED_AS, workspaceId } from './fields';
export * from './problem';
export { REVIEW_FILES, type ReviewFile } from './review-routes';
export * from './roles';
export type { Parsed, RestRoute } from './route';
