export * from './exceptions';
export * from './insight';
export * from './standing';
export { safetyStockOf } from './served-sites';
