export * from './repairable/options';
export * from './repairable/plan-summary';
export * from './repairable/plan-tables';
export * from './repairable/tables';
