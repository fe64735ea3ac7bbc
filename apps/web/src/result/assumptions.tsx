import type { ReviewSummary } from '@sparewise/domain';
import {
  BASIS_NAMES,
  counted,
  decimal,
  describeDefault,
  describeSample,
  money,
  percent,
  plainPercent,
} from '@sparewise/files-report';
import type { ReactNode } from 'react';
import { InlineBar } from '../charts/chart';
import { sentence } from '../labels';
import { COLOURS } from '../theme';
import { DataTable } from '../ui/data-table';
import { Notes } from '../ui/figures';
import { Columns, Panel } from '../ui/page';

function Sensitivity({ summary }: { summary: ReviewSummary }): ReactNode {
  const { settings, sample } = summary.evaluation.sensitivity;
  if (settings.length === 0) return null;
  const dearest = Math.max(...settings.flatMap(({ points }) => points.map(({ yearlyCost }) => yearlyCost)));
  const scope = describeSample(sample);
  return (
    <Panel
      title="If the assumptions are off"
      lead="The catalogue, planned again with one setting changed at a time. This plan’s own value is highlighted."
    >
      <Columns least={330}>
        {settings.map(({ setting, points }) => (
          <DataTable
            key={setting}
            label={sentence(setting)}
            rows={points}
            strong={({ base }) => base}
            columns={[
              {
                title: sentence(setting),
                cell: ({ value }) => (setting === 'order_cost' ? decimal : plainPercent)(value),
              },
              {
                title: 'Yearly cost',
                kind: 'figure',
                cell: ({ yearlyCost, base }) => (
                  <InlineBar share={yearlyCost / dearest} colour={base ? COLOURS.teal : COLOURS.grey}>
                    {money(yearlyCost)}
                  </InlineBar>
                ),
              },
              { title: 'Stock', kind: 'figure', cell: ({ stockValue }) => money(stockValue) },
              { title: 'Line fill', kind: 'figure', cell: ({ lineFill }) => percent(lineFill) },
            ]}
          />
        ))}
      </Columns>
      <Notes of={[scope !== '' && `Measured on ${scope}, and applied to this plan’s totals.`]} />
    </Panel>
  );
}

export function Assumptions({ summary }: { summary: ReviewSummary }): ReactNode {
  const { defaults, remarks, unplanned, evaluation } = summary;
  return (
    <>
      <Sensitivity summary={summary} />
      <Columns>
        <Panel title="The data">
          <Notes of={[`Expected figures rest on ${BASIS_NAMES[evaluation.basis]}.`, ...remarks]} />
          {unplanned.count > 0 && <h3>{counted(unplanned.count, 'part')} could not be planned</h3>}
          <DataTable
            label="Parts that could not be planned"
            rows={unplanned.examples}
            columns={[
              { title: 'Part', cell: ({ part, site }) => (site ? `${part} at ${site}` : part) },
              { title: 'Cause', cell: ({ cause }) => cause },
            ]}
          />
        </Panel>
        <Panel title="Defaults that were applied" lead="Set your own under Settings.">
          <DataTable
            label="Defaults"
            rows={Object.entries(defaults)}
            columns={[
              { title: 'Setting', cell: ([name]) => name },
              { title: 'Default', kind: 'figure', cell: ([, value]) => describeDefault(value) },
            ]}
          />
        </Panel>
      </Columns>
    </>
  );
}
