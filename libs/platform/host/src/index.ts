import 'reflect-metadata';

export * from './batches';
export * from './host';
export { migrationsOf, type ServiceDefinition } from './service';
