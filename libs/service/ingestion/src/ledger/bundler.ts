import type { Day, MovementRow, MovementType } from '@sparewise/domain';
import { asStored, BinaryRows, type Load } from './binary-copy';
import { TYPE_CODES } from './bundles';
import { DayCounts } from './day-counts';

const BUNDLE_COLUMNS = 'movement_bundles (source_id, file_id, first_day, part, data)';
const COUNT_COLUMNS = 'movement_counts (source_id, file_id, site, type, days, rows_by_day, positive_by_day)';

/** A file in the order of its dates gives the longer bundles, the more of it is held at once. */
const HELD_BYTES = 48 * 2 ** 20;
/** Roughly what a part or a movement's extras take in memory, besides their text. */
const ENTRY_BYTES = 80;
const LOAD_BYTES = 2 ** 18;

/** The integers that are held of a movement. `NEXT` leads to its part's next one, and is 0 in the last. */
const [LINE, DAY, TYPE, SITE, NEXT, WIDTH] = [0, 1, 2, 3, 4, 5];
const MOVEMENT_BYTES = 4 * WIDTH + 8;
const PAGE_BITS = 12;
const PAGE_ROWS = 2 ** PAGE_BITS;

/** Holds movements outside the heap, so that the collector need not move them. */
interface Page {
  integers: Int32Array;
  quantities: Float64Array;
  /** As JSON. */
  extras?: (string | undefined)[];
}

function emptyPage(): Page {
  return { integers: new Int32Array(WIDTH * PAGE_ROWS), quantities: new Float64Array(PAGE_ROWS), extras: undefined };
}

interface HeldPart {
  name: string;
  firstDay: Day;
  /** Places among the held movements. */
  first: number;
  last: number;
}

interface HeldSite {
  name: string | undefined;
  place: number;
  json: string;
  /** By the code of the type. */
  counts: (DayCounts | undefined)[];
}

export function hasExtras({ id, reference, unit, unitCost, dueDay }: MovementRow): boolean {
  return (id ?? reference ?? unit ?? unitCost ?? dueDay) !== undefined;
}

/** JSON has no word for what has overflowed, but reads 1e999 as that. */
function numberJson(value: number | undefined): string {
  if (Number.isFinite(value)) return `${value}`;
  return value ? `${Math.sign(value)}e999` : 'null';
}

function textJson(text: string | undefined): string {
  if (text === undefined) return 'null';
  const json = JSON.stringify(text);
  return json.includes('\\u') ? JSON.stringify(asStored(text)) : json;
}

function extrasJson({ id, reference, unit, unitCost, dueDay }: MovementRow): string {
  return [
    `[${textJson(id)}`,
    textJson(reference),
    textJson(unit),
    numberJson(unitCost),
    `${numberJson(dueDay)}]`,
  ].join();
}

/** Gathers a stretch of one file's movements into what bundles.ts reads. */
export class Bundler {
  private readonly pages: Page[] = [];
  private readonly parts = new Map<string, HeldPart>();
  private readonly sites = new Map<string | undefined, HeldSite>();
  private readonly rows = new BinaryRows();
  /** Those of the last movement, which the next is likely to share. */
  private part: HeldPart | undefined;
  private site: HeldSite | undefined;
  private count = 0;
  private bytes = 0;

  constructor(private readonly file: { sourceId: number; id: number }) {}

  get isFull(): boolean {
    return this.bytes >= HELD_BYTES;
  }

  add(movement: MovementRow, line: number): void {
    const { day, quantity } = movement;
    const place = this.count++;
    const row = place % PAGE_ROWS;
    const page = (this.pages[place >> PAGE_BITS] ??= emptyPage());
    const site = this.siteNamed(movement.site);
    const type = TYPE_CODES[movement.type];
    page.integers[WIDTH * row + LINE] = line;
    page.integers[WIDTH * row + DAY] = day;
    page.integers[WIDTH * row + TYPE] = type;
    page.integers[WIDTH * row + SITE] = site.place;
    page.integers[WIDTH * row + NEXT] = 0;
    page.quantities[row] = quantity;
    this.bytes += MOVEMENT_BYTES;
    if (hasExtras(movement)) {
      const json = extrasJson(movement);
      (page.extras ??= new Array<string>(PAGE_ROWS))[row] = json;
      this.bytes += ENTRY_BYTES + json.length;
    }
    this.link(movement, place);
    this.bytes += (site.counts[type] ??= new DayCounts()).add(day, quantity);
  }

  /** Hands on all that is held. */
  *flush(): Generator<Load> {
    const sites = [...this.sites.values()];
    for (const part of this.parts.values()) {
      this.startRow(5);
      this.rows.integer(part.firstDay);
      this.rows.text(part.name);
      this.rows.text(this.bundleOf(part, sites));
      if (this.rows.size >= LOAD_BYTES) yield [BUNDLE_COLUMNS, this.rows.take()];
    }
    if (this.rows.size > 0) yield [BUNDLE_COLUMNS, this.rows.take()];
    for (const site of sites) {
      for (const type of Object.keys(TYPE_CODES) as MovementType[]) this.writeCounts(site, type);
      yield [COUNT_COLUMNS, this.rows.take()];
    }
    this.clear();
  }

  /** The pages are used again, since fresh memory is slow. */
  private clear(): void {
    for (const page of this.pages) page.extras = undefined;
    this.parts.clear();
    this.sites.clear();
    this.part = this.site = undefined;
    this.count = this.bytes = 0;
  }

  private siteNamed(name: string | undefined): HeldSite {
    if (!this.site || this.site.name !== name) this.site = this.sites.get(name) ?? this.newSite(name);
    return this.site;
  }

  private newSite(given: string | undefined): HeldSite {
    const name = given && asStored(given);
    const site = this.sites.get(name) ?? {
      name,
      place: this.sites.size,
      json: textJson(name),
      counts: [],
    };
    this.sites.set(name, site);
    return site;
  }

  private link({ part: given, day }: MovementRow, place: number): void {
    let part = this.part?.name === given ? this.part : this.parts.get(given);
    if (!part) {
      const name = asStored(given);
      part = this.parts.get(name) ?? { name, firstDay: day, first: place, last: place };
      this.parts.set(name, part);
      this.bytes += ENTRY_BYTES + name.length;
    }
    if (part.last < place) this.pages[part.last >> PAGE_BITS].integers[WIDTH * (part.last % PAGE_ROWS) + NEXT] = place;
    if (day < part.firstDay) part.firstDay = day;
    part.last = place;
    this.part = part;
  }

  private bundleOf({ first }: HeldPart, sites: HeldSite[]): string {
    let text = '';
    let [place, line, site] = [first, 0, -1];
    do {
      const { integers, quantities, extras } = this.pages[place >> PAGE_BITS];
      const row = place % PAGE_ROWS;
      const at = WIDTH * row;
      text += `${place === first ? '[' : ','}${integers[at + LINE] - line},${integers[at + DAY]},`;
      text += `${numberJson(quantities[row])},${integers[at + TYPE]}`;
      if (integers[at + SITE] !== site) text += `,${sites[integers[at + SITE]].json}`;
      if (extras?.[row]) text += `,${extras[row]}`;
      line = integers[at + LINE];
      site = integers[at + SITE];
      place = integers[at + NEXT];
    } while (place > 0);
    return `${text}]`;
  }

  private writeCounts({ name, counts }: HeldSite, type: MovementType): void {
    const byDay = counts[TYPE_CODES[type]];
    if (!byDay) return;
    this.startRow(7);
    this.rows.text(name);
    this.rows.text(type);
    for (const list of byDay.lists()) this.rows.integers(list);
  }

  private startRow(cells: number): void {
    this.rows.startRow(cells);
    this.rows.integer(this.file.sourceId);
    this.rows.integer(this.file.id);
  }
}
