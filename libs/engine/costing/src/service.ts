/** How withdrawals were served: counted in a replay, or expected in a year. */
export interface Service {
  /** The withdrawals, each counted at the site where it arises, wherever it is supplied from. */
  lines: number;
  /** Those that stock on hand covers whole. */
  filledLines: number;
  /** Those of them that need no transfer. */
  localLines: number;
  units: number;
  filledUnits: number;
  /** The days until each withdrawal is whole at its site, summed. */
  waitedDays: number;
}
