import { Injectable } from '@nestjs/common';
import { Database } from '@sparewise/platform-database';
import { digestOf, newSecret } from './secrets';

/** Secrets that work once: sign-in links, and sign-ins that are under way at the provider. */
@Injectable()
export class Tickets {
  constructor(private readonly database: Database) {}

  async issue(purpose: string, data: object, seconds: number): Promise<string> {
    const secret = newSecret();
    const sql = 'INSERT INTO tickets VALUES ($1, $2, $3, now() + make_interval(secs => $4))';
    await this.database.query(sql, [digestOf(secret), purpose, data, seconds]);
    return secret;
  }

  async redeem<Data>(purpose: string, secret: unknown): Promise<Data | undefined> {
    if (typeof secret !== 'string') return undefined;
    const sql = 'DELETE FROM tickets WHERE digest = $1 AND purpose = $2 AND expires_at > now() RETURNING data';
    return (await this.database.query<{ data: Data }>(sql, [digestOf(secret), purpose])).at(0)?.data;
  }
}
