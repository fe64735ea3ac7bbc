const NOTHING = "default-src 'none'; base-uri 'none'; frame-ancestors 'none'";

/** For every answer. The web app's page replaces the policy, and its files the caching. */
export function securityHeaders(secure: boolean): Record<string, string> {
  return {
    'content-security-policy': `${NOTHING}; form-action 'none'`,
    'x-content-type-options': 'nosniff',
    'referrer-policy': 'no-referrer',
    'cross-origin-opener-policy': 'same-origin',
    'cross-origin-resource-policy': 'same-origin',
    'cache-control': 'no-store',
    ...(secure && { 'strict-transport-security': 'max-age=31536000' }),
  };
}

/** Only the gateway's own files load, and no inline script runs. The nonce lets the app's libraries add styles. */
export function pagePolicy(nonce: string): string {
  return [
    NOTHING,
    "script-src 'self'",
    `style-src 'self' 'nonce-${nonce}'`,
    "img-src 'self' data:",
    "font-src 'self'",
    "connect-src 'self'",
    "form-action 'self'",
  ].join('; ');
}
