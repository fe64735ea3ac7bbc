import { type FileMapping, InputError, type Mapping, mappingSchema } from '@sparewise/domain';
import { readYaml, type TableFile } from '@sparewise/files-tables';
import { LAYOUTS } from './layouts/layouts';
import { describeProblems, type Problem, schemaProblems } from './problems';

function namingProblems(entry: FileMapping, path: PropertyKey[]): Problem[] {
  const layouts = [...new Set(LAYOUTS.map(({ name }) => name))];
  const fields = [...new Set(LAYOUTS.flatMap(({ labels }) => Object.keys(labels)))].sort();
  const problems = (['columns', 'constants'] as const).flatMap((section) =>
    Object.keys(entry[section] ?? {})
      .filter((field) => !fields.includes(field))
      .map((field) => ({ path: [...path, section, field], message: `is not a field (known: ${fields.join(', ')})` })),
  );
  if (entry.layout === undefined || layouts.includes(entry.layout)) return problems;
  return [...problems, { path: [...path, 'layout'], message: `is not a layout (known: ${layouts.join(', ')})` }];
}

/** Checks a mapping. `origin` names the file or request in an error. */
export function resolveMapping(
  given: unknown,
  origin = 'mapping',
  lineOf?: (path: PropertyKey[]) => number | undefined,
): Mapping {
  const { data, error } = mappingSchema.safeParse(given ?? {});
  const problems = data
    ? [...namingProblems(data, []), ...(data.files ?? []).flatMap((entry, at) => namingProblems(entry, ['files', at]))]
    : schemaProblems(error.issues, `is not known (known: ${Object.keys(mappingSchema.shape).join(', ')})`);
  if (data && problems.length === 0) return data;
  throw new InputError(describeProblems(origin, problems, lineOf));
}

export async function readMapping(file: TableFile): Promise<Mapping> {
  const { value, lineOf } = await readYaml(file, { codesAsText: true });
  return resolveMapping(value, file.name, lineOf);
}

/** Matches `*` and `?` without going back more than one star, so no pattern can be slow. */
function matches(pattern: string, name: string): boolean {
  let [at, patternAt, star, starAt] = [0, 0, -1, 0];
  while (at < name.length) {
    if (pattern[patternAt] === '*') [star, starAt] = [patternAt++, at];
    else if (pattern[patternAt] === '?' || pattern[patternAt] === name[at]) [at, patternAt] = [at + 1, patternAt + 1];
    else if (star < 0) return false;
    else [at, patternAt] = [++starAt, star + 1];
  }
  return /^\**$/.test(pattern.slice(patternAt));
}

/** The entries under `files` that match this name, in any letter case. */
export function entriesFor(mapping: Mapping | undefined, name: string): FileMapping[] {
  const names = [name, name.split(/[\\/]/).at(-1) ?? ''].map((text) => text.toLowerCase());
  return (mapping?.files ?? []).filter(({ match }) => names.some((text) => matches(match.toLowerCase(), text)));
}

/** All that the mapping says of one file. Later entries add to earlier ones, and to the top level. */
export function mappingFor(mapping: Mapping | undefined, name: string): FileMapping {
  return entriesFor(mapping, name).reduce<FileMapping>(
    (base, over) => ({
      ...base,
      ...over,
      columns: { ...base.columns, ...over.columns },
      constants: { ...base.constants, ...over.constants },
      criticalities: { ...base.criticalities, ...over.criticalities },
      movement_types: (base.movement_types ?? over.movement_types) && {
        ...base.movement_types,
        ...over.movement_types,
      },
    }),
    mapping ?? {},
  );
}
