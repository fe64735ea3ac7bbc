import { compareText, sameRule } from '@sparewise/domain';
import { eventually } from '@sparewise/platform-testing';
import { collect, PARTS, SITES, usePlanning } from '../policy.fixture';

const planning = usePlanning({ SPAREWISE_KEEP_REVIEWS: '2' });
const keyOf = ({ part, site }) => `${part} ${site}`;

test.each(['optimal', 'sp-lace'])(
  '%s publishes each change once, and nothing for the same data again',
  async (strategy) => {
    const workspace = await planning.workspace();
    const first = await workspace.review({ approval: 'all', settings: { strategy } });
    expect(first).toMatchObject({ status: 'completed', progress: 1, strategy, policies: PARTS * SITES, pending: 0 });
    const proposals = await workspace.proposals(first);
    expect(proposals).toEqual(proposals.toSorted((a, b) => compareText(a.part, b.part) || compareText(a.site, b.site)));
    const changed = proposals.filter(({ before, after }) => !sameRule(before, after));
    expect(changed.length).toBeGreaterThan(10);
    expect((await workspace.events()).map(keyOf).sort()).toEqual(changed.map(keyOf).sort());

    const second = await workspace.review({ approval: 'all', settings: { strategy } });
    expect(second).toMatchObject({ status: 'completed', changes: 0 });
    expect(await workspace.events()).toHaveLength(changed.length);
  },
);

test('versions rise by one, each change starts from the last, and the feed resumes from its cursor', async () => {
  const workspace = await planning.workspace();
  await workspace.review({ approval: 'all', settings: { service_level: 0.8 } });
  const early = await workspace.listPolicyChanges({ limit: 1000 });
  const review = await workspace.review({ approval: 'all', settings: { service_level: 0.99 } });
  const late = await workspace.listPolicyChanges({ limit: 1000, cursor: early.nextCursor });
  expect(late.items).toHaveLength(review.changes);
  expect(late.items.some(({ version }) => version === 2)).toBe(true);
  const latest = new Map();
  for (const change of [...early.items, ...late.items]) {
    const previous = latest.get(keyOf(change));
    expect(change.version).toBe((previous?.version ?? 0) + 1);
    if (previous) expect(change.before).toEqual(previous.after);
    latest.set(keyOf(change), change);
  }
  expect(await workspace.listPolicyChanges({ cursor: late.nextCursor })).toEqual({
    items: [],
    nextCursor: late.nextCursor,
    more: false,
  });
  const inEffect = await collect(workspace.readPolicies({ changedOnly: true }));
  expect(new Map(inEffect.map((policy) => [keyOf(policy), policy.rule]))).toEqual(
    new Map([...latest].map(([key, { after }]) => [key, after])),
  );
});

test('two reviews are compared page by page', async () => {
  const workspace = await planning.workspace();
  const low = await workspace.review({ settings: { service_level: 0.8 } });
  const high = await workspace.review({ settings: { service_level: 0.99 } });
  const [lows, highs] = [await workspace.proposals(low), await workspace.proposals(high)];
  const found = [];
  for (let cursor = ''; cursor !== undefined;) {
    const page = await workspace.compareReviews({ reviewId: low.id, otherReviewId: high.id, limit: 7, cursor });
    found.push(...page.items);
    cursor = page.nextCursor;
  }
  expect(found.length).toBeGreaterThan(7);
  expect(found.map(keyOf)).toEqual(lows.filter(({ after }, at) => !sameRule(after, highs[at].after)).map(keyOf));
});

test('a review of an empty workspace fails visibly, as bad input', async () => {
  const workspace = await planning.workspace([]);
  const review = await workspace.review();
  expect(review).toMatchObject({ status: 'failed', badInput: true, error: expect.stringMatching(/\w+/) });
  await expect(workspace.getSummary({ reviewId: review.id })).rejects.toMatchObject({ kind: 'conflict' });
});

test('bad settings are refused before a review starts', async () => {
  const workspace = await planning.workspace([]);
  await expect(workspace.review({ settings: { service_level: 95 } })).rejects.toThrow('write 95% as 0.95');
  expect((await workspace.listReviews()).items).toEqual([]);
});

test('a cancelled review changes nothing, and a completed one cannot be cancelled', async () => {
  const workspace = await planning.workspace();
  const { review } = await workspace.startReview({ approval: 'all' });
  await workspace.cancelReview({ reviewId: review.id });
  const later = await workspace.review({ approval: 'none' });
  expect((await workspace.ended(review.id)).status).toBe('cancelled');
  expect(await workspace.events()).toEqual([]);
  await expect(workspace.cancelReview({ reviewId: later.id })).rejects.toMatchObject({ kind: 'conflict' });
});

test('old reviews are pruned, and the policies that they set stay', async () => {
  const workspace = await planning.workspace();
  const oldest = await workspace.review({ approval: 'all' });
  const kept = [await workspace.review(), await workspace.review()];
  await eventually(async () =>
    expect((await workspace.listReviews()).items.map(({ id }) => id)).toEqual([kept[1].id, kept[0].id]),
  );
  expect(await collect(workspace.readPolicies({ changedOnly: true }))).toHaveLength(oldest.changes);
});

test("another workspace's review is not found", async () => {
  const [own, other] = [await planning.workspace([]), await planning.workspace([])];
  const { id } = await own.review();
  await expect(other.getReview({ reviewId: id })).rejects.toMatchObject({ kind: 'not-found' });
  await expect(other.getReview({ reviewId: 'no-such-id' })).rejects.toMatchObject({ kind: 'not-found' });
});
