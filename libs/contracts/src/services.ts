export const SERVICE_NAMES = ['ingestion', 'forecasting', 'policy', 'network', 'costing', 'gateway'] as const;
export type ServiceName = (typeof SERVICE_NAMES)[number];
