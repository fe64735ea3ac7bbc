import type { Permission, PERMISSIONS } from '@sparewise/contracts';
import { createContext, use } from 'react';
import { queryString } from '../api/client';
import type { Workspace } from '../api/items';

/** The gateway decides; this only hides what it would refuse. The type holds the two tables equal. */
const ALLOWED: typeof PERMISSIONS = {
  read: ['viewer', 'planner', 'approver', 'admin', 'integration'],
  feed: ['planner', 'approver', 'admin', 'integration'],
  plan: ['planner', 'approver', 'admin'],
  approve: ['approver', 'admin'],
  manage: ['admin'],
};

export const WorkspaceContext = createContext<Workspace | undefined>(undefined);

export interface WorkspaceInView extends Workspace {
  may: (permission: Permission) => boolean;
  /** The address of one of its screens. */
  link: (screen: string, query?: Record<string, string | undefined>) => string;
}

export function useWorkspace(): WorkspaceInView {
  const workspace = use(WorkspaceContext);
  if (!workspace) throw new Error('This screen belongs inside a workspace.');
  return {
    ...workspace,
    may: (permission) => ALLOWED[permission].some((role) => role === workspace.role),
    link: (screen, query) => `/w/${workspace.id}/${screen}${queryString(query)}`,
  };
}
