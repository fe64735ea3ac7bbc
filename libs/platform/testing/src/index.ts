export * from './database';
export * from './eventually';
export * from './test-host';
