import { shorten } from '@sparewise/files-report';
import { MailCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { useAnswer } from '../api/use-answer';
import { moment } from '../labels';
import { ActionButton } from '../ui/buttons';
import { Detailed } from '../ui/figures';
import { Page, Panel } from '../ui/page';
import { PagedTable } from '../ui/paged-table';
import { Empty, Notice } from '../ui/states';
import { useUrlState } from '../ui/url-state';

export function DeadLettersPage(): ReactNode {
  const [{ cursor }] = useUrlState();
  const letters = useAnswer('GET /v1/dead-letters', { query: { cursor } }, { keepLast: true });
  const unreachable = letters.data?.unreachable ?? [];
  return (
    <Page
      title="Dead letters"
      lead="Messages that a service gave up on, in any workspace. Sending one again resumes its review."
    >
      {unreachable.length > 0 && <Notice tone="bad">These services did not answer: {unreachable.join(', ')}.</Notice>}
      <Panel>
        <PagedTable
          label="Dead letters"
          query={letters}
          rowKey={({ id }) => id}
          empty={<Empty icon={MailCheck} title="There are no dead letters" />}
          columns={[
            { title: 'Failed', cell: ({ failedAt }) => moment(failedAt), kind: 'short' },
            { title: 'Message', cell: ({ service, topic }) => <Detailed detail={`to ${service}`}>{topic}</Detailed> },
            {
              title: 'Reason',
              kind: 'prose',
              cell: ({ reason, data }) => <Detailed detail={shorten(data, 200)}>{reason}</Detailed>,
            },
            {
              title: 'Actions',
              kind: 'actions',
              cell: ({ service, id }) => (
                <ActionButton
                  label="Send again"
                  look="row"
                  action={async (api) => {
                    await api('POST /v1/dead-letters/{service}/{id}/resend', { params: { service, id } });
                    return 'It is on its way.';
                  }}
                />
              ),
            },
          ]}
        />
      </Panel>
    </Page>
  );
}
