export * from './bus-tables';
export * from './dead-letters';
export * from './handles';
export * from './inbox';
export * from './local-transport';
export * from './outbox';
export * from './relay';
export * from './transport';
