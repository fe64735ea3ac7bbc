export * from './kafka-transport';
