import { execFileSync } from 'node:child_process';
import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** For the tests of one file: an authority, a certificate for localhost that it signed, and a stranger's own. */
export function useCertificates() {
  const folder = mkdtempSync(join(tmpdir(), 'sparewise-tls-'));
  chmodSync(folder, 0o755);
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const make = (name: string, ...flags: string[]) => {
    const [certificate, key] = [join(folder, `${name}.crt`), join(folder, `${name}.key`)];
    const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2'.split(' ');
    const files = ['-subj', `/CN=${name}`, '-keyout', key, '-out', certificate];
    execFileSync('openssl', [...request, ...files, ...flags], { stdio: 'pipe' });
    return { certificate, key };
  };
  const authority = make('authority');
  const leaf = ['-addext', 'subjectAltName=DNS:localhost', '-addext', 'basicConstraints=CA:FALSE'];
  return {
    folder,
    authority: authority.certificate,
    localhost: make('localhost', '-CA', authority.certificate, '-CAkey', authority.key, ...leaf),
    stranger: make('stranger'),
  };
}
