export * from './database';
export * from './migration';
export * from './paging';
export * from './transaction';
