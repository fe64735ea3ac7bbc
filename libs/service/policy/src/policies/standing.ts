import type { StockRule } from '@sparewise/domain';
import { type SiteStanding, standingAt } from '@sparewise/engine-workbench';
import type { Sql } from '@sparewise/platform-database';
import { Between, MoreThanOrEqual } from 'typeorm';
import type { StandingList } from '../pipeline/own-batches';
import { OverrideRow, today } from '../steering/override.entity';

/** The policies in effect and the unexpired overrides, for a range of parts. */
export async function readStanding(
  sql: Sql,
  { workspace, firstPart, lastPart }: { workspace: string; firstPart: string; lastPart: string },
): Promise<StandingList> {
  const byPart = new Map<string, SiteStanding[]>();
  const entry = (part: string, site: string): SiteStanding => {
    const sites = byPart.get(part) ?? [];
    byPart.set(part, sites);
    return standingAt(sites, site) ?? sites[sites.push({ site }) - 1];
  };
  const policies = await sql.query<{ part: string; site: string; rule: StockRule; version: number }>(
    'SELECT part, site, rule, version FROM policies WHERE workspace = $1 AND part BETWEEN $2 AND $3',
    [workspace, firstPart, lastPart],
  );
  for (const { part, site, rule, version } of policies) entry(part, site).approved = { rule, version };
  const where = { workspace, part: Between(firstPart, lastPart), expiresOn: MoreThanOrEqual(today()) };
  for (const { part, site, rule, unitsPerYear, reason, setBy, expiresOn } of await sql.manager.findBy(
    OverrideRow,
    where,
  )) {
    if (rule) entry(part, site).level = { rule, reason, setBy, expiresOn };
    if (unitsPerYear !== null) entry(part, site).forecast = { unitsPerYear, reason, setBy, expiresOn };
  }
  return [...byPart];
}
