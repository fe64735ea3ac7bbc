import { createHash, timingSafeEqual } from 'node:crypto';

/** Whether an authorization header carries the token. How long it takes says nothing of the token. */
export function bearsToken(header: string | undefined, token: string): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  return timingSafeEqual(digest(header ?? ''), digest(`Bearer ${token}`));
}
