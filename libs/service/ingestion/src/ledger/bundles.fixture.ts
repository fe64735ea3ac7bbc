import { readBundle } from './bundles';

const OF_WORKSPACE = 'source_id IN (SELECT id FROM sources WHERE workspace = $1)';
const BUNDLED = `${OF_WORKSPACE} AND file_id IN (SELECT id FROM files WHERE bundled)`;

// One statement, so that it sees one moment while other changes go on.
const BOTH_COPIES = `
  WITH booked AS (SELECT * FROM movements WHERE ${BUNDLED}),
  by_rows AS (
    SELECT file_id, site, type, day, count(*) AS rows, count(*) FILTER (WHERE quantity > 0) AS positive
    FROM booked GROUP BY 1, 2, 3, 4),
  by_counts AS (
    SELECT file_id, site, type, day, sum(rows), sum(positive)
    FROM movement_counts, unnest(days, rows_by_day, positive_by_day) AS each (day, rows, positive)
    WHERE ${OF_WORKSPACE} GROUP BY 1, 2, 3, 4)
  SELECT ARRAY(SELECT json_build_array(file_id, part, repeated, line, day, quantity, type, site, id, reference, unit,
                                       unit_cost, due_day) FROM booked) AS rows,
         ARRAY(SELECT to_json(bundle) FROM movement_bundles bundle WHERE ${OF_WORKSPACE}) AS bundles,
         ARRAY(SELECT to_json(odd) FROM ((TABLE by_rows EXCEPT TABLE by_counts) UNION (TABLE by_counts EXCEPT TABLE by_rows)) odd)
           AS miscounted`;

const inOrder = (rows) => rows.map((row) => JSON.stringify(row)).sort();

/** The workspace's bundles and counts say just what the rows of its bundled files do, and none of those is repeated. */
export async function expectTrueBundles(sql, workspace) {
  const [{ rows, bundles, miscounted }] = await sql.query(BOTH_COPIES, [workspace]);
  const unbundled = [];
  for (const { file_id: file, part, first_day: firstDay, data } of bundles) {
    let earliest = Infinity;
    readBundle(data, (line, day, quantity, type, site, [id, reference, unit, unitCost, dueDay] = []) => {
      unbundled.push([file, part, false, line, day, quantity, type, site, id, reference, unit, unitCost, dueDay]);
      earliest = Math.min(earliest, day);
    });
    expect(firstDay).toBe(earliest);
  }
  expect(inOrder(unbundled)).toEqual(inOrder(rows));
  expect(miscounted).toEqual([]);
}
