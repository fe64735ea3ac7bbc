import { type Day, InputError, type SupersessionRow } from '@sparewise/domain';
import type { Names } from './names';
import type { Imported } from './rows';

/** The part at the end of a chain, and how many of its units replace one of the superseded part. */
export interface Successor {
  part: string;
  factor: number;
}

/** Each part's supersessions in the workspace's names. The newest file that names a part holds all of them. */
function linksByPart(rows: Imported<SupersessionRow>[], names: Names): Map<string, Imported<SupersessionRow>[]> {
  const links = new Map<string, Imported<SupersessionRow>[]>();
  for (const imported of rows) {
    const { source, row, file } = imported;
    const link = { ...row, part: names.part(source, row.part), successor: names.part(source, row.successor) };
    const sameFile = links.get(link.part)?.filter((earlier) => earlier.file === file) ?? [];
    links.set(link.part, [...sameFile, { ...imported, row: link }]);
  }
  return links;
}

/** The links of a chain that leads back to its start, whatever their dates. Undefined where there is none. */
export function findCycle<Link extends Imported<SupersessionRow>>(rows: Link[], names: Names): Link[] | undefined {
  const links = linksByPart(rows, names) as Map<string, Link[]>;
  const cleared = new Set<string>();
  for (const start of links.keys()) {
    const path = [{ part: start, tried: 0 }];
    const depthOf = new Map([[start, 0]]);
    while (path.length > 0) {
      const step = path[path.length - 1];
      const link = cleared.has(step.part) ? undefined : links.get(step.part)?.[step.tried++];
      if (!link) {
        cleared.add(step.part);
        depthOf.delete(step.part);
        path.pop();
        continue;
      }
      const depth = depthOf.get(link.row.successor);
      if (depth !== undefined)
        return path.slice(depth).flatMap(({ part, tried }) => links.get(part)?.[tried - 1] ?? []);
      depthOf.set(link.row.successor, path.length);
      path.push({ part: link.row.successor, tried: 0 });
    }
  }
  return undefined;
}

/** Where each superseded part's demand goes on the day `asOf`. Factors multiply along a chain. */
export function successorsAt(rows: Imported<SupersessionRow>[], names: Names, asOf: Day): Map<string, Successor> {
  const inForce = new Map<string, SupersessionRow>();
  for (const [part, links] of linksByPart(rows, names)) {
    const latest = links.filter(({ row }) => row.day <= asOf).sort((a, b) => b.row.day - a.row.day)[0];
    if (latest) inForce.set(part, latest.row);
  }
  const successors = new Map<string, Successor>();
  for (const start of inForce.keys()) {
    const chain: SupersessionRow[] = [];
    for (let link = inForce.get(start); link && !successors.has(link.part); link = inForce.get(link.successor)) {
      if (chain.push(link) > inForce.size) throw new InputError(`The supersessions of ${start} form a cycle.`);
    }
    for (const { part, successor, factor } of chain.reverse()) {
      const onward = successors.get(successor) ?? { part: successor, factor: 1 };
      successors.set(part, { part: onward.part, factor: factor * onward.factor });
    }
  }
  return successors;
}
