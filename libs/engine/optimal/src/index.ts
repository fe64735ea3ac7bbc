import { DAYS_PER_YEAR, type Strategy } from '@sparewise/domain';
import { poissonCdf, poissonQuantile } from '@sparewise/engine-statistics';

/** Gives each site the lowest level that meets the target under Poisson withdrawals of one size. */
export const optimal: Strategy = {
  detailColumns: [],
  survey: () => ({}),
  decide: (part, _survey, { settings }) =>
    part.sites.map(({ site, terms }, at) => {
      const { withdrawalsPerYear, unitsPerYear } = part.forecast.model.sites[at];
      const mean = (withdrawalsPerYear * terms.leadTimeDays) / DAYS_PER_YEAR;
      const covered = poissonQuantile(terms.serviceLevel ?? settings.service_level, mean);
      const reorderPoint = Math.ceil((covered + 1) * (unitsPerYear / withdrawalsPerYear || 1)) - 1;
      return {
        site,
        rule: { stocked: true, reorderPoint, orderQuantity: 1 },
        class: 'stock',
        expectedFillRate: poissonCdf(covered, mean),
        reason: `Covers ${covered + 1} withdrawals in a lead time.`,
      };
    }),
  findings: () => ({
    notes: [],
    classGrid: {
      rowTitle: 'Policy',
      columnTitle: 'Demand',
      rows: ['Stocked'],
      columns: ['All'],
      cells: [[{ label: 'Stocked', classes: ['stock'] }]],
    },
  }),
};
