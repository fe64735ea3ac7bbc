export * from './deciding';
export * from './forecasting';
