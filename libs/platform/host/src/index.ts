import 'reflect-metadata';

export * from './batches';
export * from './host';
export type { ServiceDefinition } from './service';
