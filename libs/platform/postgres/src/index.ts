export { runningPostgres } from './cluster';
export * from './embedded-postgres';
export * from './free-port';
export * from './make-template';
export * from './run-statements';
