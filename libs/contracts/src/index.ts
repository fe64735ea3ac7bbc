export * from './batch-kinds';
export * from './event-type';
export * from './generated';
export * from './operations-events';
export * from './policy-changed';
export * from './review-events';
export * from './rule-message';
export * from './services';
