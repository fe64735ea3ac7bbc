export { type DemandPriors, fitPriors } from './fit/fit-priors';
export { withYearlyDemand } from './known-demand';
export { modelPart } from './model-part';
export { assessRules } from './stock/assess-rules';
export { demandOver, PartDemand } from './stock/part-demand';
export { FILL, type PositionTable, STOCK, UNITS_FILLED } from './stock/position-table';
export type { StockPoint } from './stock/stock-point';
