import { counted } from '@sparewise/files-report';
import { Database, Play, Upload } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Action } from '../api/use-action';
import { useAnswer } from '../api/use-answer';
import { useWorkspace } from '../shell/workspace';
import { ActionButton, LinkButton } from '../ui/buttons';
import { Panel } from '../ui/page';
import { Empty, Loaded } from '../ui/states';
import { StartReview } from './start-review';

const loadDemo: Action = async (api) => {
  await api('POST demo');
  return 'The demo is loaded.';
};

export function NoData(): ReactNode {
  const { may, link } = useWorkspace();
  const actions = may('feed') && (
    <>
      <LinkButton to={link('imports/new')} label="Import files" icon={Upload} look="main" />
      {may('plan') && <ActionButton label="Load the demo" action={loadDemo} />}
    </>
  );
  return (
    <Empty icon={Database} title="This workspace has no data yet" actions={actions}>
      {may('feed')
        ? 'Bring in your stock movements and parts list as your ERP exports them, or look around with the demo: a generated catalogue at five sites.'
        : 'Results appear here once a planner has imported data and run a review.'}
    </Empty>
  );
}

/** What to do in a workspace that has no review. */
export function FirstSteps(): ReactNode {
  const counts = useAnswer('GET counts', {});
  return (
    <Panel>
      <Loaded query={counts}>
        {({ imports, movements, parts }) =>
          imports === 0 ? (
            <NoData />
          ) : (
            <Empty icon={Play} title="Ready for the first review" actions={<StartReview />}>
              The workspace holds {counted(movements, 'movement')} and {counted(parts, 'part')}. A review proposes what
              to stock, where, when to reorder and how much. Nothing takes effect until it is approved.
            </Empty>
          )
        }
      </Loaded>
    </Panel>
  );
}
