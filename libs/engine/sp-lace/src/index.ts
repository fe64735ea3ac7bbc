export { type ClassLimits, classLimits, limitsInWords, rankOf, ValueTally } from './class-limits';
export { economicOrderQuantity, type LotCosts, lotCostsOf, orderableLot } from './lot-size';
export { leadTimeDemand, type LeadTimeDemand, reorderLevel, serviceLevelAt } from './reorder-level';
export { centreOf, ServedDemand } from './served-demand';
export { spLace } from './sp-lace';
export { counted, figure, percent, ruleInWords } from './wording';
export { numberColumn, wordColumn } from './columns';
export { isUnusedAt, unusedSite } from './unused-site';
