import type { Panel } from '@sparewise/engine-forecast';
import type { RowBlock } from './rows';

/** Rows, and the empty panel that they go into. Each of its `shares` is a range of series that one thread fills. */
export interface PanelToFill {
  blocks: RowBlock[];
  panel: Panel & { nextPeriods: Int32Array };
  /** Each stamp's period, by its distance from the `lowest`. */
  periods: Int32Array;
  lowest: number;
  shares: number;
}

/** What a reader should hear of: rows outside their series' periods, and rows for a period that had one already. */
export interface FillingCounts {
  outside: number;
  repeated: number;
}

/** Adds the rows of the series from `first` up to, but not including, `end` to their periods. */
class Filling {
  readonly counts: FillingCounts = { outside: 0, repeated: 0 };
  /** A bit for each period that has had a row. */
  private readonly taken: Int32Array;

  constructor(
    private readonly job: PanelToFill,
    private readonly first: number,
    private readonly end: number,
  ) {
    this.taken = new Int32Array((job.panel.values.length >> 5) + 1);
  }

  addBlock(block: RowBlock): void {
    const { runSeries, runEnds } = block;
    for (let run = 0; run < runSeries.length; run++) {
      const series = runSeries[run];
      if (series >= this.first && series < this.end) this.addRun(block, series, run && runEnds[run - 1], runEnds[run]);
    }
  }

  private addRun({ stamps, values }: RowBlock, series: number, firstRow: number, endRow: number): void {
    const { taken, counts } = this;
    const { periods, lowest, panel } = this.job;
    const totals = panel.values;
    const start = panel.offsets[series];
    const end = panel.offsets[series + 1];
    const origin = end - panel.nextPeriods[series];
    for (let at = firstRow; at < endRow; at++) {
      const place = origin + periods[stamps[at] - lowest];
      if (place >= end || place < start) {
        counts.outside++;
      } else if (taken[place >> 5] & (1 << place)) {
        counts.repeated++;
        totals[place] += values[at];
      } else {
        taken[place >> 5] |= 1 << place;
        // Reading untouched memory before writing it would make the system map each page twice.
        totals[place] = values[at];
      }
    }
  }
}

export function fillShare(job: PanelToFill): (share: number) => FillingCounts {
  const boundary = (share: number): number => Math.floor((share * job.panel.nextPeriods.length) / job.shares);
  return (share) => {
    const filling = new Filling(job, boundary(share), boundary(share + 1));
    for (const block of job.blocks) filling.addBlock(block);
    return filling.counts;
  };
}
