export * from './config';
export * from './identity';
export * from './log';
export * from './outage';
export * from './repeat';
export * from './secrets';
export * from './telemetry';
export * from './workers';
