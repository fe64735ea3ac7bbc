/**
 * How a part is used: `smooth` in routine service, `intermittent` one at a time on failure, `lumpy` in sets of very
 * different sizes, `insurance` hardly ever.
 */
export type Use = 'smooth' | 'intermittent' | 'lumpy' | 'insurance';

export interface Article {
  family: string;
  name: string;
  /** `#` stands for the size. */
  sizeLabel: string;
  medianPrice: number;
  use: Use;
  packSize?: number;
}

type Entry = [name: string, sizeLabel: string, medianPrice: number, use: Use, packSize?: number];

const FAMILIES: Record<string, Entry[]> = {
  Bearings: [
    ['Deep-groove ball bearing', '# mm bore', 24, 'intermittent'],
    ['Spherical roller bearing', '# mm bore', 210, 'intermittent'],
    ['Pillow block', '# mm shaft', 75, 'intermittent'],
    ['Bronze bush', '# mm', 9, 'lumpy', 10],
  ],
  Drives: [
    ['V-belt', '#0 mm', 16, 'smooth'],
    ['Roller chain link', '# mm pitch', 6, 'lumpy', 10],
    ['Flexible coupling', '# mm', 130, 'intermittent'],
    ['Helical gearbox', 'ratio #:1', 2400, 'insurance'],
    ['Conveyor roller', '#0 mm', 42, 'lumpy'],
  ],
  Electrical: [
    ['Cartridge fuse', '# A', 2.2, 'smooth', 10],
    ['Contactor', '# A', 85, 'intermittent'],
    ['Proximity sensor', '# mm range', 68, 'intermittent'],
    ['Induction motor', '# kW', 1500, 'insurance'],
    ['Frequency inverter', '# kW', 1900, 'insurance'],
    ['Controller input card', 'type #', 520, 'intermittent'],
  ],
  Filters: [
    ['Oil filter element', '# micron', 28, 'smooth', 6],
    ['Air filter panel', '#0 mm', 19, 'smooth', 4],
    ['Suction strainer', '# mesh', 55, 'intermittent'],
  ],
  Hydraulics: [
    ['Hose assembly', '#0 mm', 38, 'intermittent'],
    ['Solenoid valve', '# l/min', 260, 'intermittent'],
    ['Gear pump', '# cc', 780, 'insurance'],
    ['Pressure gauge', '# bar', 33, 'intermittent'],
    ['Push-in fitting', 'size #', 3.5, 'lumpy', 20],
  ],
  Seals: [
    ['O-ring', '# mm', 0.7, 'lumpy', 50],
    ['Flange gasket', 'DN#', 5, 'smooth', 10],
    ['Shaft seal', '# mm', 12, 'intermittent'],
    ['Mechanical seal', '# mm', 420, 'intermittent'],
  ],
};

export const ARTICLES: Article[] = Object.entries(FAMILIES).flatMap(([family, entries]) =>
  entries.map(([name, sizeLabel, medianPrice, use, packSize]) => ({
    family,
    name,
    sizeLabel,
    medianPrice,
    use,
    packSize,
  })),
);

export const SIZES = [10, 12, 16, 20, 25, 30, 32, 40, 45, 50, 63, 75, 80, 90, 100];
