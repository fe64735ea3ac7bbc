export * from './copy-cells';
export * from './copy-text';
export * from './crew';
export * from './package-root';
export * from './packing';
export * from './restored-error';
