// optimal-engine [FOLDER]: CPU microseconds a part-site that the engine takes, as JSON. optimal.bench.ts bundles and runs it.
import { type PartRecord, type PlanContext, resolveSettings, toDay } from '@sparewise/domain';
import { fitPriors, modelPart } from '@sparewise/engine-demand-model';
import { optimal } from '@sparewise/engine-optimal';
import { generateCatalogue } from '@sparewise/generator';
import { parse } from 'csv-parse/sync';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

interface Catalogue {
  parts: PartRecord[];
  context: PlanContext;
}

/** A one-site folder in the plain layout. */
function readCatalogue(folder: string): Catalogue {
  const rows = (file: string): Record<string, string>[] => parse(readFileSync(join(folder, file)), { columns: true });
  const parts = new Map<string, PartRecord>();
  for (const { part, unit_cost, lead_time_days } of rows('parts.csv')) {
    const terms = { unitCost: Number(unit_cost), leadTimeDays: Number(lead_time_days) };
    parts.set(part, {
      part,
      centralSite: 'MAIN',
      sites: [{ site: 'MAIN', terms, usage: { days: [], quantities: [] } }],
    });
  }
  for (const { part, date, quantity } of rows('movements.csv')) {
    const usage = parts.get(part)?.sites[0].usage;
    usage?.days.push(toDay(date));
    usage?.quantities.push(Number(quantity));
  }
  const settings = readFileSync(join(folder, 'settings.yaml'), 'utf8');
  const day = (key: string): number => toDay(new RegExp(`${key}: (\\S+)`).exec(settings)?.[1] ?? '');
  const context = {
    settings: resolveSettings(),
    historyStart: day('history_start'),
    asOf: day('as_of'),
    sites: [{ site: 'MAIN' }],
  };
  return { parts: [...parts.values()], context };
}

/** Processor microseconds a part-site: in all, and of those the fit of the priors, which does not grow past its sample. */
export interface EngineTime {
  whole: number;
  fit: number;
}

function timeOf({ parts, context }: Catalogue): EngineTime {
  const start = process.cpuUsage();
  const soFar = (): number => {
    const { user, system } = process.cpuUsage(start);
    return (user + system) / (parts.length * parts[0].sites.length);
  };
  const priors = fitPriors(parts, context);
  const fit = soFar();
  const forecast = parts.map((part) => ({
    ...part,
    forecast: { profiles: [], model: modelPart(part, priors, context) },
  }));
  const survey = optimal.survey(forecast, context);
  for (const part of forecast) optimal.decide(part, survey, context);
  return { whole: soFar(), fit };
}

function medianOfNine(catalogue: Catalogue): EngineTime {
  return Array.from({ length: 9 }, () => timeOf(catalogue)).sort((a, b) => a.whole - b.whole)[4];
}

const generated = (parts: number): Catalogue =>
  generateCatalogue({ seed: 1, parts, sites: 5, movementsPerPartSite: 10 });
const folder = process.argv[2] as string | undefined;
const given = folder === undefined ? undefined : medianOfNine(readCatalogue(folder));
console.log(JSON.stringify({ given, small: medianOfNine(generated(2000)), large: timeOf(generated(20_000)) }));
