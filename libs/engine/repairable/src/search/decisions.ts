import { compareText, type Lane, type NetworkDecisions } from '@sparewise/domain';
import { addTo } from '../network-index';
import type { Choice } from './choice';
import { type Assignment, lanesOf } from './circuit';
import { consumedIn } from './designs';
import type { Scope } from './scope';

function writeFlows(tables: NetworkDecisions, { model, turns }: Choice, menu: Assignment[], at: number): void {
  const [part, interval] = [model.part.part, at + 1];
  let turn = 0;
  turns[at].forEach((share, assignment) => {
    if (share === 0) return;
    turn++;
    const loads = new Map<Lane, number>();
    menu[assignment].forEach((circuit, site) => {
      for (const { lane, share: taking } of lanesOf(circuit)) {
        const units = model.demand.units[at][site] * taking * share;
        if (lane && units > 0) addTo(loads, lane, units);
      }
    });
    loads.forEach((units, { from, to }) => tables.flows.push({ part, interval, turn, from, to, units }));
  });
}

function writeRepairs(tables: NetworkDecisions, { model: { part }, design, turns }: Choice, at: number): void {
  const repairs = new Map<number, number>();
  design.stages[at].forEach((stage, assignment) =>
    stage.repairs.forEach((units, capability) => addTo(repairs, capability, units * turns[at][assignment])),
  );
  for (const [capability, units] of repairs) {
    const { centre, hours, cost } = part.capabilities[capability];
    if (units > 0)
      tables.repairs.push({
        part: part.part,
        interval: at + 1,
        centre,
        units,
        hours: units * hours,
        cost: units * cost,
      });
  }
}

function writePurchases(tables: NetworkDecisions, { model, design }: Choice, bought: number, at: number): void {
  const [part, interval] = [model.part.part, at + 1];
  design.sourcing.order(bought)?.units.forEach((units, source) => {
    if (units === 0) return;
    const { supplier, price } = design.sourcing.sources[source].offer;
    tables.purchases.push({ part, interval, supplier, units, cost: units * price });
    for (const [to, share] of design.deliveries)
      tables.flows.push({ part, interval, turn: 0, from: supplier, to, units: units * share });
  });
}

function emptyTables(intervals: number): NetworkDecisions {
  return { intervals, failures: [], flows: [], levels: [], purchases: [], repairs: [], balances: [] };
}

/** Spells out the parts' choices as tables, sorted by part. */
export function decisionsOf(scope: Scope, choices: Choice[]): NetworkDecisions {
  const tables = emptyTables(scope.horizon.intervals);
  for (const choice of choices.toSorted((a, b) => compareText(a.model.part.part, b.model.part.part))) {
    const { model, design } = choice;
    const menu = design.assignments;
    const centrals = new Map(design.routing.map(({ resupply }) => [resupply?.to, resupply?.from]));
    model.demand.units.forEach((demand, at) => {
      const [part, interval] = [model.part.part, at + 1];
      const before = choice.bought[at - 1] ?? 0;
      const bought = choice.bought[at] - before;
      model.demand.sites.forEach((base, site) => {
        if (demand[site] > 0 && scope.index.node(base).kind === 'base')
          tables.failures.push({ part, interval, base, units: demand[site] });
      });
      writePurchases(tables, choice, bought, at);
      writeFlows(tables, choice, menu, at);
      writeRepairs(tables, choice, at);
      for (const [node, level] of [...choice.levels[at]].sort(([a], [b]) => compareText(a, b)))
        tables.levels.push({ part, interval, node, level, suppliedFrom: centrals.get(node) });
      tables.balances.push({
        part,
        interval,
        opening: (design.unbought[at - 1] ?? model.part.openingStock) + before,
        bought,
        consumed: consumedIn(demand, menu[0]),
        closing: design.unbought[at] + choice.bought[at],
        replacementDays: design.sourcing.replacementDays,
      });
    });
  }
  return tables;
}

/** The repairs alone, which decide what components are needed. */
export function repairsOf(choices: Choice[]): NetworkDecisions['repairs'] {
  const tables = emptyTables(0);
  for (const choice of choices) choice.turns.forEach((_, at) => writeRepairs(tables, choice, at));
  return tables.repairs;
}
