import { drawExponential } from '@sparewise/engine-statistics';

class Calendar {
  now = 0;
  /** Latest first. */
  private readonly events: { time: number; happen: () => void }[] = [];

  after(days: number, happen: () => void) {
    const time = this.now + days;
    this.events.splice(this.events.findLastIndex((event) => event.time > time) + 1, 0, { time, happen });
  }

  runUntil(end: number) {
    while (this.now < end) {
      const { time, happen } = this.events.pop()!;
      this.now = time;
      happen();
    }
  }
}

/** Serves first come, first served. */
class Shelf {
  private readonly waiting: (() => void)[] = [];

  constructor(private onHand: number) {}

  draw(served: () => void) {
    if (this.onHand === 0) return void this.waiting.push(served);
    this.onHand--;
    served();
  }

  receive = () => (this.waiting.length > 0 ? this.waiting.shift()!() : void this.onHand++);
}

/**
 * Plays a one-interval plan for one part unit by unit, with random failures, verdicts and repair times. Gives the
 * mean number of units that bases wait for, and that repairs wait for of the part's components.
 */
export function simulate(network, plan, part, { days, random }) {
  const calendar = new Calendar();
  const shelves = new Map(plan.levels.map((row) => [`${row.part} ${row.node}`, new Shelf(row.level)]));
  const shelf = (name, node) => shelves.get(`${name} ${node}`);
  const nodes = new Map(network.nodes.map((node) => [node.node, node]));
  const laneDays = new Map(network.lanes.map((lane) => [`${lane.from} ${lane.to}`, lane.days]));
  const road = (from, to) => laneDays.get(`${from} ${to}`);
  const flowsOf = (name) => plan.flows.filter((flow) => flow.part === name && flow.turn > 0);
  const flows = flowsOf(part.part);
  const sourceOf = (node, kind, among = flows) =>
    among.find(({ from, to }) => to === node && nodes.get(from).kind === kind)?.from;
  const next = (node) => flows.find(({ from }) => from === node).to;
  const buyDays = (name) => plan.balances.find((row) => row.part === name).replacementDays;
  const waited = { bases: 0, repairs: 0 };

  const drawComponents = (centre) => {
    const draws = network.usage
      .filter((row) => row.part === part.part && nodes.get(centre).kind === 'in-house')
      .map(({ component, quantity }) => ({
        quantity,
        days: buyDays(component),
        stock: shelf(component, sourceOf(centre, 'central', flowsOf(component))),
      }));
    return () => {
      for (const { quantity, stock, days: delivery } of draws) {
        if (random() >= quantity) continue;
        const since = calendar.now;
        stock.draw(() => (waited.repairs += calendar.now - since));
        calendar.after(delivery, stock.receive);
      }
    };
  };

  for (const { base, units } of plan.failures.filter((row) => row.part === part.part)) {
    const local = sourceOf(base, 'local');
    const [central, inspection] = [sourceOf(local, 'central'), next(base)];
    const centre = next(inspection);
    const backTo = [base, local, central].find((node) => flows.some(({ from, to }) => from === centre && to === node));
    const repairDays = network.capabilities.find((row) => row.part === part.part && row.centre === centre).days;
    const verdictDays = road(base, inspection) + nodes.get(inspection).inspectionDays;
    const [atLocal, atCentral, startRepair] = [
      shelf(part.part, local),
      shelf(part.part, central),
      drawComponents(centre),
    ];
    const fail = () => {
      calendar.after(drawExponential(random, 365.25 / units), fail);
      const since = calendar.now;
      const running = () => (waited.bases += calendar.now - since);
      const repairable = random() < part.repairability;
      const stop = repairable ? backTo : central;
      if (stop !== base) atLocal.draw(() => calendar.after(road(local, base), running));
      if (stop === central) atCentral.draw(() => calendar.after(road(central, local), atLocal.receive));
      if (!repairable) return calendar.after(verdictDays + buyDays(part.part), atCentral.receive);
      calendar.after(verdictDays + road(inspection, centre), () => {
        startRepair();
        calendar.after(
          drawExponential(random, repairDays) + road(centre, stop),
          stop === base ? running : shelf(part.part, stop).receive,
        );
      });
    };
    calendar.after(drawExponential(random, 365.25 / units), fail);
  }
  calendar.runUntil(days);
  return { bases: waited.bases / days, repairs: waited.repairs / days };
}
