import { type GivenSettings, resolveSettings, settingsSchema, toIsoDate } from '@sparewise/domain';
import { parseDate, parseNumber, parsePeriod, readYaml, type TableFile } from '@sparewise/files-tables';
import { schemaProblems } from './problems';

type Section = Record<PropertyKey, unknown>;

function isSection(value: unknown): value is Section {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A key with nothing after it is not set. */
function withoutBlanks(value: unknown): unknown {
  if (!isSection(value)) return value;
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, inner]) => (inner === null ? [] : [[key, withoutBlanks(inner)]])),
  );
}

/** The one value that all spellings agree on. */
function agreed(readings: number[]): number | undefined {
  const values = new Set(readings.filter((reading) => !Number.isNaN(reading)));
  return values.size === 1 ? [...values][0] : undefined;
}

/** What a person meant by "0,2", "95%", "yes" or "31.12.2026", where that is beyond doubt. */
function respelled(text: string, expected: string): unknown {
  if (expected === 'number') return agreed([parseNumber(text, 'point'), parseNumber(text, 'comma')]);
  if (expected === 'boolean')
    return /^(yes|on|true|no|off|false)$/i.test(text) ? /^(yes|on|true)$/i.test(text) : undefined;
  // A month or a short year leaves too much open for a date that bounds the history.
  if (expected !== 'date' || !/\d{4}/.test(text) || parsePeriod(text)) return undefined;
  const day = agreed([parseDate(text, 'dmy'), parseDate(text, 'mdy')]);
  return day === undefined ? undefined : toIsoDate(day);
}

function mendSpellings(given: unknown): void {
  for (const issue of settingsSchema.safeParse(given).error?.issues ?? []) {
    const key = issue.path.at(-1);
    const section = issue.path.slice(0, -1).reduce((outer, name) => (outer as Section | undefined)?.[name], given);
    if (key === undefined || !isSection(section)) continue;
    const isDate = key === 'as_of' || key === 'history_start';
    const expected = isDate ? 'date' : issue.code === 'invalid_type' ? issue.expected : '';
    section[key] = respelled(String(section[key]).trim(), expected) ?? section[key];
  }
}

/** The settings as the file gives them, checked. An error names the line of the first that is wrong. */
export async function readSettings(file: TableFile): Promise<GivenSettings> {
  const { value, lineOf } = await readYaml(file);
  const given = withoutBlanks(value ?? {});
  mendSpellings(given);
  const [problem] = schemaProblems(settingsSchema.safeParse(given).error?.issues ?? [], '');
  const line = problem && lineOf(problem.path);
  resolveSettings(given, line ? `${file.name} line ${line}` : file.name);
  return given as GivenSettings;
}
