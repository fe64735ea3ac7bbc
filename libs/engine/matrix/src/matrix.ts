import type { Strategy } from '@sparewise/domain';
import { decide } from './decide';
import { findings, type MatrixSurvey, survey } from './survey';

/** Cost x variation x criticality, with a deployment for each cell (Stoll et al. 2015, as Cantini et al. apply it). */
export const matrix: Strategy<MatrixSurvey> = {
  detailColumns: ['deployment', 'variation', 'criticality_score'],
  survey,
  decide,
  findings,
};
