import type { ListProposalsRequest, Proposal } from '@sparewise/contracts';
import { Refusal, type StockRule } from '@sparewise/domain';
import { type Page, pageLimit, pageOf, readCursor, type Sql, type Transaction } from '@sparewise/platform-database';
import { Any } from 'typeorm';
import { isNewerThan } from '../decisions/decision-log';
import { PartDecisionRow } from '../decisions/decision.entity';
import { batchHolding } from '../pipeline/batch-index';
import { oneOf } from '../request-checks';
import type { ReviewRow } from '../reviews/review.entity';
import { ProposalRow } from './proposal.entity';
import { selectByFilter } from './selection';

const LAST_ID = 2 ** 31 - 1;

const SORTS = {
  part: 'id',
  saving: 'saving',
  stockValue: 'stock_value',
  stockValueChange: 'stock_value_change',
  expectedFillRate: 'expected_fill_rate',
} as const;

/** Lists read up to a million of these rows, so they are not built into entities. */
const FIELDS = `p.id, revision, part, site, description, criticality, class, unit_cost AS "unitCost", before, after,
  expected_fill_rate AS "expectedFillRate", expected_wait_days AS "expectedWaitDays", reason, status, saving, stock_value AS "stockValue",
  stock_value_change AS "stockValueChange", overridden, decided_by AS "decidedBy", details AS "detailsJson",
  linked, rejection, part_id AS "partId", base_version AS "baseVersion"`;

export type StoredProposal = Omit<Proposal, 'before' | 'after'> & {
  before: StockRule | undefined;
  after: StockRule;
  partId: number;
  baseVersion: number;
};

/** Protobuf has no null: what is missing is absent. */
export function withoutNulls<Row extends object>(row: Row): Row {
  for (const key in row) if (row[key] === null) (row as Record<string, unknown>)[key] = undefined;
  return row;
}

/** Finds the page in the narrow table, and only then fetches its details. */
export async function listProposals(
  sql: Sql,
  review: ReviewRow,
  request: ListProposalsRequest,
): Promise<Page<Proposal>> {
  const sort = oneOf('sort', request.sort, Object.keys(SORTS) as (keyof typeof SORTS)[], 'part');
  const keys = sort === 'part' ? ['p.id'] : [`p.${SORTS[sort]}`, 'p.id'];
  const keysOf = (row: Proposal): number[] => (sort === 'part' ? [row.id] : [row[sort], row.id]);
  const selection = await selectByFilter(sql, review, request.filter);
  const after = readCursor(request.cursor, keys.length, keys.length - 1);
  if (after)
    selection.and(
      `(${keys.join()}) ${request.descending ? '<' : '>'} (${after.map((key) => selection.bind(key)).join()})`,
    );
  const order = keys.map((key) => `${key} ${request.descending ? 'DESC' : 'ASC'}`).join();
  const size = pageLimit(request.limit);
  const rows = await sql.query<Proposal>(
    `SELECT ${FIELDS} FROM (SELECT * FROM proposals p WHERE ${selection.where} ORDER BY ${order} LIMIT ${size + 1}) p
     JOIN proposal_details USING (review, id) ORDER BY ${order}`,
    selection.parameters,
  );
  return pageOf(await markOutdated(sql, review, rows.map(withoutNulls)), size, keysOf);
}

/** Marks the undecided and the rejected changes of parts that have a newer decision. */
export async function markOutdated<Row extends Proposal>(sql: Sql, review: ReviewRow, rows: Row[]): Promise<Row[]> {
  const isOpen = ({ status }: Row): boolean => status === 'pending' || status === 'rejected';
  const newer = await sql.manager
    .createQueryBuilder(PartDecisionRow, 'last')
    .where({ workspace: review.workspace, part: Any(rows.filter(isOpen).map(({ part }) => part)) })
    .andWhere(isNewerThan(review, 'last'))
    .getMany();
  const parts = new Set(newer.map(({ part }) => part));
  return rows.map((row) => ({ ...row, outdated: isOpen(row) && parts.has(row.part) }));
}

export async function proposalsById(sql: Sql, review: ReviewRow, ids: number[]): Promise<StoredProposal[]> {
  return ids.length === 0 ? [] : proposalsBetween(sql, review, [0, LAST_ID], 'p.id = ANY($4)', [ids]);
}

/** The review's proposals to retire policies, or those of one part. */
export function retirementsOf(sql: Sql, review: ReviewRow, part?: string): Promise<StoredProposal[]> {
  return proposalsBetween(sql, review, [review.policies, LAST_ID], '($4::text IS NULL OR part = $4)', [part]);
}

export async function lastIdOf(sql: Sql, review: ReviewRow): Promise<number> {
  return (await sql.manager.maximum(ProposalRow, 'id', { review: review.number })) ?? -1;
}

/** The proposals in a range of ids, both ends included. `condition` may use `values` from $4 on. */
export async function proposalsBetween(
  sql: Sql,
  review: ReviewRow,
  [firstId, lastId]: number[],
  condition = 'true',
  values: unknown[] = [],
): Promise<StoredProposal[]> {
  const rows = await sql.query<StoredProposal>(
    `SELECT ${FIELDS} FROM proposals p JOIN proposal_details d USING (review, id)
     WHERE review = $1 AND p.id BETWEEN $2 AND $3 AND d.id BETWEEN $2 AND $3 AND ${condition} ORDER BY p.id`,
    [review.number, firstId, lastId, ...values],
  );
  return rows.map(withoutNulls);
}

/** As proposals.proto describes them for ReadProposalRows. */
const POLICY_CELLS = 'part, site, after, class, expected_fill_rate, reason, description, details, expected_wait_days';
const CHANGE_CELLS = 'part, site, description, before, after, saving, stock_value_change, status, reason';

/** The proposals in a range of ids, both ends included, as COPY's text. */
export async function proposalText(
  transaction: Transaction,
  review: ReviewRow,
  [firstId, lastId]: number[],
  changedOnly: boolean,
): Promise<Buffer> {
  const range = `BETWEEN ${firstId} AND ${lastId}`;
  const lines = await transaction.copyOut(
    `SELECT ${changedOnly ? CHANGE_CELLS : POLICY_CELLS} FROM proposals p JOIN proposal_details d USING (review, id)
     WHERE review = ${review.number} AND p.id ${range} AND d.id ${range} ${changedOnly ? "AND status <> 'unchanged'" : ''}
     ORDER BY p.id`,
  );
  return Buffer.concat((await lines.toArray()) as Buffer[]);
}

/** One part's proposals in the order of its sites, and the batch that holds it. */
export async function proposalsOfPart(
  sql: Sql,
  review: ReviewRow,
  part: string,
): Promise<{ batch: number; proposals: StoredProposal[] }> {
  const place = await batchHolding(sql, review, part);
  const proposals = place
    ? await proposalsBetween(sql, review, [place.firstId, place.lastId], 'part = $4', [part])
    : [];
  if (!place || proposals.length === 0) throw new Refusal('not-found', `Part ${part} is not planned in this review.`);
  return { batch: place.batch, proposals };
}
