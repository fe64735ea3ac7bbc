export * from './periods';
export * from './withdrawals';
