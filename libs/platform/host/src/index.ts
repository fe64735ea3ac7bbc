import 'reflect-metadata';

export * from './batches';
export * from './erasure';
export * from './host';
export { ReviewStarts } from './review-starts';
export * from './live-data';
export { migrationsOf, openSchema, type ServiceDefinition } from './service';
