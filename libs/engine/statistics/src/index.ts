export * from './gamma';
export * from './moments';
export * from './normal';
export * from './poisson';
export * from './random';
export * from './sampling';
