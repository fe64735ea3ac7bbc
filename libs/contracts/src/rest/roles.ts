export const ROLES = ['viewer', 'planner', 'approver', 'admin', 'integration'] as const;
export type Role = (typeof ROLES)[number];

/** The roles that may do each kind of thing in their workspace. */
export const PERMISSIONS = {
  read: ['viewer', 'planner', 'approver', 'admin', 'integration'],
  feed: ['planner', 'approver', 'admin', 'integration'],
  plan: ['planner', 'approver', 'admin'],
  approve: ['approver', 'admin'],
  manage: ['admin'],
} as const satisfies Record<string, readonly Role[]>;
export type Permission = keyof typeof PERMISSIONS;

export function mayDo(role: Role | undefined, permission: Permission): boolean {
  return PERMISSIONS[permission].some((allowed) => allowed === role);
}
