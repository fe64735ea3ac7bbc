export * from './rpc-clients';
export * from './rpc-server';
export * from './serves';
