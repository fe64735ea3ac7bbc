/** A user's name as members are listed: a subject keeps its letter case, and an e-mail address does not. */
export function userName(given: string): string {
  const name = given.trim();
  return name.startsWith('sub:') ? name : name.toLowerCase();
}

/** Where a provider lets users type their own address, an unverified one proves nothing, and the subject stands in. */
export function nameInClaims(claims: Record<string, unknown>, userClaim: string): string {
  const value = claims[userClaim];
  const trusted =
    userClaim === 'email' ? [true, 'true'].some((yes) => yes === claims.email_verified) : userClaim !== 'sub';
  const usable = trusted && typeof value === 'string' && value.trim() !== '' && !/^\s*sub:/i.test(value);
  return usable ? userName(value) : `sub:${String(claims.sub)}`;
}
