import { type NetworkPart, periodStart, type RepairNetwork } from '@sparewise/domain';
import { drawNormal, type Random, seededRandom, sum } from '@sparewise/engine-statistics';
import { CATEGORIES, type Category, monthlyFailures } from './failures';
import {
  BASE_NAMES,
  BASE_SIZES,
  CENTRAL_NAMES,
  CENTRE_NAMES,
  LOCAL_NAMES,
  oilfieldLanes,
  oilfieldNodes,
  SUPPLIERS,
} from './sites';

/** November 2024, as `periodIndex` numbers it. */
const FIRST_MONTH = 2024 * 12 + 10;
const PARTS_TO_A_KIT = 5;

class Oilfield {
  readonly network: RepairNetwork;

  constructor(
    private readonly random: Random,
    parts: number,
  ) {
    const rows = {
      parts: [],
      usage: [],
      offers: [],
      capabilities: [],
      yields: [],
      stock: [],
      failures: [],
      installed: [],
    };
    this.network = { nodes: oilfieldNodes(parts), lanes: oilfieldLanes(), ...rows };
  }

  addPart(category: Category, number: number, failures: number[]): void {
    const unitCost = 10 * Math.round(400 * Math.exp(0.7 * drawNormal(this.random)));
    const part: NetworkPart = {
      part: `${category.name[0].toUpperCase()}-${1000 + number}`,
      description: `${category.item} ${number}`,
      category: category.name,
      unitCost,
      shortageCostPerDay: Math.round(unitCost * this.between(0.02, 0.12)),
      repairability: Math.round(this.between(75, 95)) / 100,
      weight: Math.round(this.between(10, 80)),
      maxDefectRate: 0.04,
      maxDeliveryDays: 75,
    };
    this.network.parts.push(part);
    this.addOffers(part);
    this.addRepairs(part);
    this.addFailures(part.part, failures);
    const perMonth = sum(failures) / failures.length;
    this.network.stock.push({
      part: part.part,
      node: this.oneOf(CENTRAL_NAMES),
      quantity: Math.round(perMonth * this.between(1.2, 2.6)),
    });
    this.network.stock.push({
      part: part.part,
      node: this.oneOf(LOCAL_NAMES),
      quantity: Math.round(this.between(1, 3)),
    });
    if (number % PARTS_TO_A_KIT === 0) this.addKit(part);
  }

  /** The importer is cheap, slow and often faulty, so it can only be blended in. */
  private addOffers({ part, unitCost }: NetworkPart): void {
    const terms = [
      { share: 1, deliveryDays: this.between(45, 70), defectRate: 0.01 },
      {
        share: this.between(1.08, 1.25),
        deliveryDays: this.between(10, 25),
        defectRate: 0.02,
        capacityPerMonth: Math.round(this.between(1, 4)),
      },
      { share: this.between(0.75, 0.9), deliveryDays: this.between(80, 120), defectRate: 0.07 },
    ];
    terms.slice(0, this.random() < 0.5 ? 2 : 3).forEach(({ share, deliveryDays, ...rest }, at) => {
      this.network.offers.push({
        supplier: SUPPLIERS[at],
        part,
        price: Math.round(unitCost * share),
        deliveryDays: Math.round(deliveryDays),
        ...rest,
      });
    });
  }

  /** The contractor can repair anything, slowly and dearly. Each workshop has the skill for most parts. */
  private addRepairs({ part, unitCost }: NetworkPart): void {
    const [hours, share] = [this.between(4, 14), this.between(0.12, 0.22)];
    CENTRE_NAMES.forEach((centre, at) => {
      const contract = at === CENTRE_NAMES.length - 1;
      if (!contract && this.random() < 0.3) return;
      this.network.capabilities.push({
        centre,
        part,
        hours: Math.round(hours * this.between(0.85, 1.15)),
        days: Math.round(contract ? this.between(14, 28) : this.between(5, 14)),
        cost: Math.round(unitCost * share * (contract ? this.between(1.25, 1.6) : this.between(0.9, 1.1))),
      });
    });
  }

  private addFailures(part: string, monthly: number[]): void {
    const weights = BASE_SIZES.map((size) => (this.random() < 0.35 ? 0 : size * this.between(0.3, 1.7)));
    if (sum(weights) === 0) weights[0] = 1;
    monthly.forEach((count, month) => {
      const quantities = weights.map(() => 0);
      for (let failure = 0; failure < count; failure++) {
        let left = this.random() * sum(weights);
        quantities[weights.findIndex((weight) => (left -= weight) < 0)]++;
      }
      const day = periodStart(FIRST_MONTH + month, 'month');
      quantities.forEach(
        (quantity, at) => quantity > 0 && this.network.failures.push({ day, part, base: BASE_NAMES[at], quantity }),
      );
    });
  }

  private addKit(parent: NetworkPart): void {
    const [part, unitCost] = [`${parent.part}-K`, Math.round(parent.unitCost * this.between(0.03, 0.07))];
    const description = `Repair kit for ${parent.part}`;
    this.network.parts.push({
      part,
      description,
      category: 'kits',
      unitCost,
      shortageCostPerDay: Math.round(unitCost / 5),
      repairability: 0,
      weight: 2,
    });
    this.network.usage.push({ part: parent.part, component: part, quantity: Math.round(this.between(4, 9)) / 10 });
    this.network.offers.push({
      supplier: SUPPLIERS[0],
      part,
      price: unitCost,
      deliveryDays: Math.round(this.between(15, 35)),
      defectRate: 0.01,
    });
    this.network.stock.push({ part, node: CENTRAL_NAMES[0], quantity: Math.round(this.between(1, 5)) });
  }

  private between(least: number, most: number): number {
    return least + (most - least) * this.random();
  }

  private oneOf(names: string[]): string {
    return names[Math.floor(this.random() * names.length)];
  }
}

/**
 * A generated network of the size and failure statistics of the case in Babaveisi et al. (2023), whose data is not
 * public. Places, prices and times are invented. Every fifth part's in-house repairs use a kit, which is a further part.
 */
export function generateOilfield({ parts = 200, seed = 1 } = {}): RepairNetwork {
  const random = seededRandom(seed);
  const oilfield = new Oilfield(random, parts);
  let number = 0;
  CATEGORIES.forEach((category, at) => {
    const count = Math.floor((parts + CATEGORIES.length - 1 - at) / CATEGORIES.length);
    for (const failures of monthlyFailures(random, category, count)) oilfield.addPart(category, ++number, failures);
  });
  return oilfield.network;
}
