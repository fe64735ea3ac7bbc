import { mayDo, type Permission, PERMISSIONS, type Role } from '@sparewise/contracts';
import { HttpRefusal } from './problems';

/** Throws a 403 that names the roles which would do. */
export function requirePermission(role: Role, permission: Permission, what = 'This'): void {
  if (mayDo(role, permission)) return;
  const roles = PERMISSIONS[permission].join(', ').replace(/, (\w+)$/, ' or $1');
  throw new HttpRefusal(403, `${what} takes the role ${roles}, and yours is ${role}.`);
}
