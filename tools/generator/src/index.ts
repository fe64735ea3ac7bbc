export * from './catalogue';
export type { CatalogueOptions } from './layout';
export * from './write-catalogue';
