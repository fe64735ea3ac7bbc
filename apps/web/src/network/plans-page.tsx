import { Network } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { useAnswer } from '../api/use-answer';
import { moment } from '../labels';
import { isRunning } from '../reviews/chosen-review';
import { RunStatus } from '../reviews/review-progress';
import { useWorkspace } from '../shell/workspace';
import { Page, Panel } from '../ui/page';
import { PagedTable } from '../ui/paged-table';
import { Empty } from '../ui/states';
import { useUrlState } from '../ui/url-state';
import { StartExample, StartPlan } from './start-plan';

export function PlansPage(): ReactNode {
  const { link } = useWorkspace();
  const [{ cursor }] = useUrlState();
  const plans = useAnswer(
    'GET network-plans',
    { query: { cursor } },
    { keepLast: true, pollWhile: ({ items }) => items.some(isRunning) },
  );
  return (
    <Page
      title="Repairables"
      lead="For parts that come back from repair: stock levels, purchases and repairs, planned over the whole network."
      actions={<StartPlan />}
    >
      <Panel>
        <PagedTable
          label="Network plans"
          query={plans}
          rowKey={({ id }) => id}
          empty={
            <Empty icon={Network} title="No network has been planned yet" actions={<StartExample />}>
              A network has tables of its own, apart from the imports. The example is a generated oilfield.
            </Empty>
          }
          columns={[
            {
              title: 'Plan',
              cell: ({ id, label }) => <Link to={link('network/plan', { plan: id })}>{label || 'Network plan'}</Link>,
            },
            { title: 'Status', cell: (plan) => <RunStatus {...plan} /> },
            { title: 'Started', cell: ({ startedAt }) => moment(startedAt), kind: 'short' },
            { title: 'By', cell: ({ requestedBy }) => requestedBy },
          ]}
        />
      </Panel>
    </Page>
  );
}
