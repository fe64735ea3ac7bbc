export { renderReport } from './review/report';
export { summaryText } from './review/summary-text';
export { networkSummaryText, renderNetworkReport } from './network/report';
export { networkCostsCsv, networkTableCsv } from './network/tables';
export * from './format';
export * from './review/wording';
export { drawNetwork } from './network/drawing';
export * as networkWording from './network/wording';
