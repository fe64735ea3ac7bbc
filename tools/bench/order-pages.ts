// The order list of a large generated catalogue: its first pages, and how soon it follows a new movement.
import type { AnswerOf } from '@sparewise/contracts';
import { whole } from '@sparewise/files-report';
import { type PatientClient, waitFor } from '../stack/patient-client';
import { type Figure, secondsFor } from './benchmark';
import { firstPages } from './first-page';

const FIRST_PAGES = [
  'orders',
  'orders?action=transfer',
  'orders?search=pump',
  'orders?search=nothing-has-this',
  'shortages',
];

type Page = AnswerOf<'listOrders'>;

const current = (client: PatientClient, query = ''): Promise<Page> =>
  waitFor('the orders', async () => {
    const page = await client.call<Page>('GET', `/orders${query}`);
    return !page.updating && page;
  });

export async function orderPages(client: PatientClient): Promise<Figure[]> {
  const building = await secondsFor(() => current(client));
  const { items, asOf, totals } = await current(client);
  const count = totals?.actions.reduce((all, each) => all + each.count, 0) ?? 0;
  const figures: Figure[] = [
    {
      what: `The first list after a review: ${whole(count)} orders`,
      measured: `${building.toFixed(0)} s`,
    },
    ...(await firstPages(client, '', FIRST_PAGES, 5)),
  ];
  for (const { part, site } of items.slice(0, 2)) {
    await client.call('POST', '/movements', { movements: [{ date: asOf, part, site, quantity: 1 }] });
    const following = await secondsFor(() => current(client));
    figures.push({ what: 'Following a new movement', measured: `${following.toFixed(1)} s` });
  }
  const budgeted = await secondsFor(() => current(client, '?budget=1000000'));
  return [...figures, { what: 'First page under a budget', measured: `${budgeted.toFixed(1)} s` }];
}
