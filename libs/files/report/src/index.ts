export { renderReport } from './review/report';
export { summaryText } from './review/summary-text';
