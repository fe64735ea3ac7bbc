import type { ReorderRule } from '@sparewise/domain';

/** A number to the precision that a sentence or a column needs: two decimals, or two digits where it is small. */
export function figure(value: number): number {
  return Math.abs(value) >= 0.1 ? Math.round(value * 100) / 100 : Number(value.toPrecision(2));
}

export function percent(share: number): string {
  return `${Math.round(share * 10_000) / 100}%`;
}

export function counted(count: number, noun: string): string {
  return `${count === 0 ? 'no' : figure(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function ruleInWords({ reorderPoint, orderQuantity }: ReorderRule): string {
  return `Order ${orderQuantity} when stock falls to ${reorderPoint}`;
}
