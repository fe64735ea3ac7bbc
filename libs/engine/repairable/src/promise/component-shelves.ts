import type { Sheet } from '../audit/sheets';
import {
  type ComponentShelf,
  componentSource,
  drawsIn,
  drawSize,
  NO_WAIT,
  repairWait,
  type RepairWait,
} from '../component-wait';
import type { Horizon } from '../horizon';
import { LevelWalk } from '../level-walk';
import { groupBy, type IndexedPart, type NetworkIndex } from '../network-index';
import { NOISE } from '../tolerances';
import { Holdings, type Loss } from './holdings';
import { atCentre, type Steady, type Stream, totalIn } from './streams';

interface Component {
  holdings: Holdings;
  size: number;
  byCentral: Map<string, Loss[]>;
}

/** The components' stock day by day, and the repairs that it holds up. */
export class ComponentShelves {
  private readonly components = new Map<string, Component>();
  private readonly walk = new LevelWalk();

  constructor(
    private readonly index: NetworkIndex,
    sheets: Map<string, Sheet[]>,
    streams: Map<string, Stream[]>,
    horizon: Horizon,
  ) {
    const draws = [...streams].flatMap(([name, own]) =>
      own.flatMap((stream) => {
        const part = index.part(name);
        const source = stream.repair && componentSource(index, part, stream.repair.centre);
        if (!source) return [];
        return part.components.map(({ component, quantity }) => ({
          central: source.from,
          lagDays: 0,
          component,
          quantity,
          repairs: stream.perDay,
          ...atCentre(stream, quantity),
        }));
      }),
    );
    for (const [component, losses] of groupBy(draws, (draw) => draw.component)) {
      this.components.set(component, {
        holdings: new Holdings(index, sheets.get(component) ?? [], losses, horizon),
        size: drawSize(losses),
        byCentral: groupBy(losses, ({ central }) => central),
      });
    }
  }

  deliveryDays(component: string): number | undefined {
    return this.components.get(component)?.holdings.deliveryDays;
  }

  /** Of the repairs that reach a centre as `arrivals`, how many wait on a day (`days`), and their extra deviation. */
  waiting(part: IndexedPart, centre: string, arrivals: Steady[], day: number): RepairWait {
    const source = componentSource(this.index, part, centre);
    if (!source) return NO_WAIT;
    return repairWait(
      part.components.flatMap(({ component, quantity }) => {
        const shelf = this.shelfOf(component, source.from, arrivals, day);
        return shelf ? [{ quantity, shelf }] : [];
      }),
    );
  }

  /** Its demand is given as a multiple of the arrivals, so that a wait comes out as a number of them. */
  private shelfOf(name: string, central: string, arrivals: Steady[], day: number): ComponentShelf | undefined {
    const component = this.components.get(name);
    if (!component) return undefined;
    const { holdings, size, byCentral } = component;
    const since = Number.isFinite(holdings.deliveryDays) ? day - Math.max(1, holdings.deliveryDays) : 0;
    const repairs = totalIn(arrivals, since, day);
    if (repairs === 0) return undefined;
    const { stock, pipeline } = holdings.at(central, day);
    // Units that make up no whole draw are of no use. Rounding only whole stocks down keeps a blend of two a blend.
    const [below, above] = [Math.floor(stock + NOISE), Math.max(0, stock - Math.floor(stock + NOISE))];
    const covered = (1 - above) * drawsIn(below, size) + above * drawsIn(below + 1, size);
    const draws = this.walk.outlook(covered, pipeline / size, pipeline / size);
    return {
      backorders: size * draws.backorders,
      backorderVariance: size * size * draws.backorderVariance - (size - 1) * size * draws.backorders,
      fillRate: draws.fillRate,
      demandPerDay: totalIn(byCentral.get(central) ?? [], since, day) / repairs,
    };
  }
}
