import type { Day, MovementRow, MovementType } from '@sparewise/domain';
import { asStored, BinaryRows, type Load } from './binary-copy';
import { TYPE_CODES } from './bundles';
import { DayCounts } from './day-counts';

const BUNDLE_COLUMNS = 'movement_bundles (source_id, file_id, first_day, part, data)';
const COUNT_COLUMNS = 'movement_counts (source_id, file_id, site, type, days, rows_by_day, positive_by_day)';

/** A file in the order of its dates gives the longer bundles, the more of it is held at once. */
const HELD_BYTES = 2 ** 25;
/** Roughly what a part and a run take on the heap. */
const [PART_BYTES, RUN_BYTES] = [200, 12];
/** A string that is joined from many takes several times its length. */
const RUN_CHARACTERS = 4096;
const LOAD_BYTES = 2 ** 18;

interface HeldPart {
  name: string;
  firstDay: Day;
  /** Of its last movement. The site is undefined until there is one. */
  line: number;
  site: HeldSite | undefined;
  /** Where each run of its movements is stored. */
  runs: number[];
}

interface HeldSite {
  name: string | undefined;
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

const NEEDS_CARE = /[^ -\ud7ff]|["\\]/;

function textJson(text: string | undefined): string {
  if (text === undefined) return 'null';
  return NEEDS_CARE.test(text) ? JSON.stringify(asStored(text)) : `"${text}"`;
}

function extrasJson({ id, reference, unit, unitCost, dueDay }: MovementRow): string {
  if ((reference ?? unit ?? unitCost ?? dueDay) === undefined) return `[${textJson(id)}]`;
  return `[${textJson(id)},${textJson(reference)},${textJson(unit)},${numberJson(unitCost)},${numberJson(dueDay)}]`;
}

/** Gathers a stretch of one file's movements into what bundles.ts reads. A run is one part's movements in a row. */
export class Bundler {
  private readonly parts = new Map<string, HeldPart>();
  private readonly sites = new Map<string | undefined, HeldSite>();
  /** Outside the heap, so that the collector need not move them. */
  private readonly runs = new BinaryRows();
  private readonly rows = new BinaryRows();
  private heapBytes = 0;
  /** Of the last movement, which the next is likely to share. */
  private part: HeldPart | undefined;
  private site: HeldSite | undefined;
  private run = '';

  constructor(private readonly file: { sourceId: number; id: number }) {}

  get isFull(): boolean {
    return this.runs.size + this.heapBytes >= HELD_BYTES;
  }

  add(movement: MovementRow, line: number): void {
    const { day, quantity } = movement;
    const part = this.partNamed(movement.part);
    const site = this.siteNamed(movement.site);
    const type = TYPE_CODES[movement.type];
    this.run += `${part.site ? ',' : '['}${line - part.line},${day},${numberJson(quantity)},${type}`;
    if (site !== part.site) this.run += `,${site.json}`;
    if (hasExtras(movement)) this.run += `,${extrasJson(movement)}`;
    if (this.run.length > RUN_CHARACTERS) this.endRun();
    if (!part.site || day < part.firstDay) part.firstDay = day;
    part.line = line;
    part.site = site;
    this.heapBytes += (site.counts[type] ??= new DayCounts()).add(day, quantity);
  }

  /** Hands on all that is held. */
  *flush(): Generator<Load> {
    this.endRun();
    const closing = this.runs.size;
    this.runs.text(']');
    for (const { name, firstDay, runs } of this.parts.values()) {
      this.startRow(5);
      this.rows.integer(firstDay);
      this.rows.text(name);
      this.rows.joinedText(this.runs, [...runs, closing]);
      if (this.rows.size >= LOAD_BYTES) yield [BUNDLE_COLUMNS, this.rows.take()];
    }
    if (this.rows.size > 0) yield [BUNDLE_COLUMNS, this.rows.take()];
    for (const site of this.sites.values()) {
      for (const type of Object.keys(TYPE_CODES) as MovementType[]) this.writeCounts(site, type);
      yield [COUNT_COLUMNS, this.rows.take()];
    }
    this.parts.clear();
    this.sites.clear();
    this.part = this.site = undefined;
    this.runs.size = this.heapBytes = 0;
  }

  private endRun(): void {
    if (this.run === '') return;
    this.part?.runs.push(this.runs.size);
    this.runs.text(this.run);
    this.run = '';
    this.heapBytes += RUN_BYTES;
  }

  private partNamed(name: string): HeldPart {
    if (this.part?.name === name) return this.part;
    this.endRun();
    return (this.part = this.parts.get(name) ?? this.newPart(asStored(name)));
  }

  private newPart(name: string): HeldPart {
    const part = this.parts.get(name) ?? { name, firstDay: 0, line: 0, site: undefined, runs: [] };
    this.parts.set(name, part);
    this.heapBytes += PART_BYTES + name.length;
    return part;
  }

  private siteNamed(name: string | undefined): HeldSite {
    if (!this.site || this.site.name !== name) this.site = this.sites.get(name) ?? this.newSite(name && asStored(name));
    return this.site;
  }

  private newSite(name: string | undefined): HeldSite {
    const site = this.sites.get(name) ?? { name, json: textJson(name), counts: [] };
    this.sites.set(name, site);
    return site;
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
