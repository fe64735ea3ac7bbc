import type { ClassGrid, Deployment, Settings } from '@sparewise/domain';

/** The cells that Tables 3 and 5 of Cantini et al. (2023) show. They show HYV two ways; this is Table 5's. */
export const PAPER_CELLS: Record<string, Deployment> = {
  HXV: 'central_one',
  HYV: 'local_one_central',
  HZV: 'local_one',
  MYV: 'local_one_central',
  MZV: 'local_one',
  LZV: 'local',
  HXE: 'central_one',
  HXD: 'none',
  LXD: 'none',
  LZD: 'local_one',
};

/** Our choice for the rest: the cheaper and the more critical a part, the nearer to its use it is kept. */
export const OWN_CELLS: Record<string, Deployment> = {
  MXV: 'local',
  LXV: 'local',
  LYV: 'local',
  HYE: 'central_one',
  HZE: 'central_one',
  MXE: 'central',
  MYE: 'central',
  MZE: 'central',
  LXE: 'local',
  LYE: 'local',
  LZE: 'local',
  HYD: 'none',
  HZD: 'none',
  MXD: 'central',
  MYD: 'central',
  MZD: 'none',
  LYD: 'central',
};

export function deploymentOf(cell: string, { cells }: Settings['matrix']): Deployment {
  return cells.find((row) => row.cell === cell)?.deployment ?? PAPER_CELLS[cell] ?? OWN_CELLS[cell];
}

export const COST_WORDS = ['High', 'Medium', 'Low'];
export const VARIATION_WORDS = ['Steady', 'Varying', 'Erratic'];

export const CLASS_GRID: ClassGrid = {
  rowTitle: 'Unit cost',
  columnTitle: 'Demand',
  rows: COST_WORDS.map((word, at) => `${word} (${'HML'[at]})`),
  columns: VARIATION_WORDS.map((word, at) => `${word} (${'XYZ'[at]})`),
  cells: [...'HML'].map((cost) =>
    [...'XYZ'].map((variation) => ({
      label: cost + variation,
      classes: [...'VED'].map((criticality) => cost + variation + criticality),
    })),
  ),
};
