export * from './copy-text';
export * from './package-root';
export * from './packing';
