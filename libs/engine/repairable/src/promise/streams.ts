import type { Lane, NodeKind, PlannedFlow } from '@sparewise/domain';
import type { Sheet } from '../audit/sheets';
import { componentRoadDays } from '../component-wait';
import type { Horizon } from '../horizon';
import { groupBy, type NetworkIndex, repairabilityAt, sumOf } from '../network-index';

/** Events at a steady rate between two days. */
export interface Steady {
  perDay: number;
  since: number;
  until: number;
}

/** How many fall between two days. */
export function countIn({ perDay, since, until }: Steady, from: number, to: number): number {
  const days = (to < until ? to : until) - (from > since ? from : since);
  return days > 0 ? perDay * days : 0;
}

export function totalIn(streams: Steady[], from: number, to: number): number {
  let total = 0;
  for (const stream of streams) total += countIn(stream, from, to);
  return total;
}

/** The failures at one base in one interval that share a fate. */
export interface Stream extends Steady {
  base: string;
  /** Into the base, from a local or a central warehouse. */
  delivery?: Lane;
  local?: string;
  central?: string;
  verdictDays: number;
  /** Absent for units that are scrapped. */
  repair?: {
    centre: string;
    /** From the failure to the centre, and from there to `backTo` if it has not to wait. */
    arrivalDays: number;
    returnDays: number;
    backTo: string;
    hours: number;
  };
}

function streamsOfTurn(
  index: NetworkIndex,
  { part, levels }: Sheet,
  flows: PlannedFlow[],
  { days, since, until }: { days: number; since: number; until: number },
): Stream[] {
  const [into, outOf] = [groupBy(flows, ({ to }) => to), groupBy(flows, ({ from }) => from)];
  const is = (node: string, ...kinds: NodeKind[]): boolean => kinds.includes(index.node(node).kind);
  const laneDays = (from: string, to: string): number => index.lane(from, to)?.days ?? 0;
  const supplierOf = (node: string): string | undefined =>
    into.get(node)?.find(({ from }) => is(from, 'central', 'local'))?.from;
  return [...into]
    .filter(([node]) => is(node, 'base'))
    .flatMap(([base, arrivals]): Stream[] => {
      const perDay = sumOf(arrivals, ({ units }) => units) / days;
      const source = supplierOf(base);
      const local = source !== undefined && is(source, 'local') ? source : undefined;
      const central =
        local === undefined ? source : (levels.find(({ node }) => node === local)?.suppliedFrom ?? supplierOf(local));
      const inspection = outOf.get(base)?.[0].to;
      const verdictDays =
        inspection === undefined ? 0 : laneDays(base, inspection) + (index.node(inspection).inspectionDays ?? 0);
      const delivery = source === undefined ? undefined : index.lane(source, base);
      const stream = { perDay, since, until, base, delivery, local, central, verdictDays, repair: undefined };
      const centre = inspection === undefined ? undefined : outOf.get(inspection)?.[0].to;
      const skill = part.capabilities.find((one) => one.centre === centre);
      const backTo = [base, local, central].find((node) => outOf.get(centre ?? '')?.some(({ to }) => to === node));
      if (inspection === undefined || !skill || backTo === undefined) return [stream];
      const repair = {
        centre: skill.centre,
        arrivalDays: verdictDays + laneDays(inspection, skill.centre),
        returnDays: componentRoadDays(index, part, skill.centre) + skill.days + laneDays(skill.centre, backTo),
        backTo,
        hours: skill.hours,
      };
      const saved = repairabilityAt(part, inspection);
      return [
        { ...stream, perDay: perDay * saved, repair },
        { ...stream, perDay: perDay * (1 - saved) },
      ].filter((one) => one.perDay > 0);
    });
}

/**
 * A part's failures over the horizon, read from its flows. Turns run side by side. A network with no count of stock has
 * always run as in its first interval.
 */
export function streamsOf(index: NetworkIndex, sheets: Sheet[], { days }: Horizon): Stream[] {
  return sheets.flatMap((sheet, at) => {
    const span = { days, since: at > 0 || index.startsFromStock ? at * days : -Infinity, until: (at + 1) * days };
    const turns = groupBy(sheet.flows, ({ turn }) => turn);
    return [...turns].flatMap(([turn, flows]) => (turn > 0 ? streamsOfTurn(index, sheet, flows, span) : []));
  });
}

/** A stream's units as they reach their repair centre. */
export function atCentre({ perDay, since, until, repair }: Stream, each = 1): Steady {
  const lag = repair?.arrivalDays ?? 0;
  return { perDay: perDay * each, since: since + lag, until: until + lag };
}
