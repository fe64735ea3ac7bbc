export * from './config';
export * from './identity';
export * from './log';
export * from './outage';
export * from './repeat';
export * from './workers';
