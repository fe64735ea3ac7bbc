import { z } from 'zod';
import { CRITICALITIES } from '../catalogue';

/** Where a cell's parts are kept. `one` is a single unit; the others have a reorder level and an economic lot. */
export const DEPLOYMENTS = ['none', 'central_one', 'central', 'local_one', 'local_one_central', 'local'] as const;
export type Deployment = (typeof DEPLOYMENTS)[number];

const cellRow = z.object({
  cell: z
    .string('is needed: three letters such as HXV')
    .trim()
    .toUpperCase()
    .regex(/^[HML][XYZ][VED]$/, 'must be one of HML, one of XYZ and one of VED, such as HXV'),
  deployment: z
    .string(`is needed: one of ${DEPLOYMENTS.join(', ')}`)
    .overwrite((text) => text.trim().toLowerCase().replace(/[ -]+/g, '_'))
    .pipe(z.enum(DEPLOYMENTS, `must be one of ${DEPLOYMENTS.join(', ')}`)),
});

const cells = z.array(cellRow).superRefine((rows, check) => {
  const seen = new Map<string, Deployment>();
  for (const { cell, deployment } of rows) {
    const earlier = seen.get(cell) ?? deployment;
    if (earlier !== deployment) check.addIssue(`${cell} is both ${earlier} and ${deployment}`);
    seen.set(cell, earlier);
  }
});

const column = z.string().regex(/^[\p{Ll}\p{Lo}\d_]+$/u, 'must be a column of the parts file, in snake_case');

/** `more` matters `times` as much as `less`, on Saaty's scale. */
const comparison = z.strictObject({ more: column, less: column, times: z.coerce.number().min(1).max(9) });

const risingPair = z
  .tuple([z.number().min(0), z.number().min(0)])
  .refine(([first, second]) => first <= second, 'must be in rising order');

export const matrixSettings = z.strictObject({
  /** The rows of matrix.csv. A cell that is left out keeps its built-in deployment. */
  cells: cells.default([]),
  /** The greatest coefficient of variation of class X, and of class Y. */
  variation_limits: risingPair.default([1.5, 3]),
  default_criticality: z.enum(CRITICALITIES).default('essential'),
  /** One for each pair of the criteria that score a part without a criticality. */
  comparisons: z.array(comparison).max(45, 'must cover at most 10 criteria').default([]),
  /** The least score, from 1 to 3, of an essential part and of a vital one. */
  score_limits: risingPair.default([1.67, 2.34]),
});
