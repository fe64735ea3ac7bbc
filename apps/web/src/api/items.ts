import type { ItemOf } from '@sparewise/contracts';

export type Workspace = ItemOf<'listWorkspaces'>;
export type Review = ItemOf<'listReviews'>;
export type Proposal = ItemOf<'listProposals'>;
export type Exception = ItemOf<'listExceptions'>;
export type Override = ItemOf<'listOverrides'>;
