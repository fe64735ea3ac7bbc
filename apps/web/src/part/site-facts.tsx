import { DAYS_PER_YEAR, type Period, PERIOD_DAYS, type SiteInsight } from '@sparewise/domain';
import { counted, decimal, money, whole } from '@sparewise/files-report';
import type { ReactNode } from 'react';
import type { Proposal } from '../api/items';
import { sentence } from '../labels';
import { Facts } from '../ui/figures';

/** Units a year, at the mean rate of the forecast. */
export function yearlyForecast({ forecast }: SiteInsight, period: Period): number {
  const total = forecast.reduce((sum, { mean }) => sum + mean, 0);
  return total && (total * DAYS_PER_YEAR) / (forecast.length * PERIOD_DAYS[period]);
}

interface FactsProps {
  proposal: Proposal;
  site?: SiteInsight;
  unitsPerYear: number;
  currency?: string;
}

export function SiteFacts({ proposal, site, unitsPerYear, currency }: FactsProps): ReactNode {
  const details = Object.entries(proposal.details).filter(([, value]) => value !== '');
  return (
    <>
      <Facts
        of={[
          { label: 'Unit cost', value: money(proposal.unitCost, currency) },
          site && { label: 'Lead time', value: counted(Math.round(site.terms.leadTimeDays), 'day') },
          proposal.criticality && { label: 'Criticality', value: sentence(proposal.criticality) },
          { label: 'Class', value: proposal.class },
          site && { label: 'Demand', value: sentence(site.profile.pattern) },
          site && { label: 'Past withdrawals', value: whole(site.profile.withdrawals) },
          site && { label: 'Forecast a year', value: decimal(unitsPerYear) },
          site?.stock && { label: 'On hand', value: decimal(site.stock.onHand) },
          site?.stock && { label: 'On order', value: decimal(site.stock.onOrder) },
        ]}
      />
      {details.length > 0 && (
        <details>
          <summary>The strategy’s figures</summary>
          <Facts
            of={details.map(([name, value]) => ({
              label: sentence(name),
              value: typeof value === 'number' ? value.toLocaleString('en', { maximumFractionDigits: 4 }) : value,
            }))}
          />
        </details>
      )}
    </>
  );
}
