import { DataRoutes } from './data.routes';
import { ImportRoutes } from './import.routes';
import { NetworkRoutes } from './network.routes';
import { OperationsRoutes } from './operations.routes';
import { PolicyRoutes } from './policy.routes';
import { ProposalRoutes } from './proposal.routes';
import { ReviewFileRoutes } from './review-file.routes';
import { ReviewRoutes } from './review.routes';
import { SteeringRoutes } from './steering.routes';

/** The providers that answer by asking the other services. */
export const ROUTES = [
  DataRoutes,
  ImportRoutes,
  NetworkRoutes,
  OperationsRoutes,
  PolicyRoutes,
  ProposalRoutes,
  ReviewFileRoutes,
  ReviewRoutes,
  SteeringRoutes,
];
