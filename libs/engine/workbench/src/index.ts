export * from './exceptions';
export * from './insight';
export * from './standing';
