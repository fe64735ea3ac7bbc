import type { z } from 'zod';

/** Something wrong at one place in a YAML file. */
export interface Problem {
  path: PropertyKey[];
  message: string;
}

/** One problem for each of a schema's complaints, and for each key that it does not know. */
export function schemaProblems(issues: z.core.$ZodIssue[], unknownKey: string): Problem[] {
  return issues.flatMap((issue) =>
    issue.code === 'unrecognized_keys'
      ? issue.keys.map((key) => ({ path: [...issue.path, key], message: unknownKey }))
      : [issue],
  );
}

export function describeProblems(
  origin: string,
  problems: Problem[],
  lineOf?: (path: PropertyKey[]) => number | undefined,
): string {
  const described = problems.slice(0, 10).map(({ path, message }) => {
    const line = lineOf?.(path);
    return [line === undefined ? origin : `${origin} line ${line}`, path.join('.'), message].filter(Boolean).join(': ');
  });
  return described.join('\n');
}
