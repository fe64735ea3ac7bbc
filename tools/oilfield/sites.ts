import type { Lane, NetworkNode, NodeKind } from '@sparewise/domain';

interface Place {
  node: string;
  kind: NodeKind;
  /** Kilometres east and north. */
  at: [number, number];
}

const place = (kind: NodeKind, node: string, east: number, north: number): Place => ({ node, kind, at: [east, north] });

const CENTRALS = [
  place('central', 'Central North', 90, 330),
  place('central', 'Central Mid', 200, 200),
  place('central', 'Central South', 330, 70),
];
const LOCALS = [
  [30, 390],
  [150, 350],
  [110, 210],
  [280, 240],
  [250, 50],
  [400, 90],
].map(([east, north], at) => place('local', `Local ${at + 1}`, east, north));
const BASES = [
  [5, 410],
  [45, 350],
  [175, 385],
  [80, 190],
  [130, 175],
  [310, 265],
  [300, 205],
  [225, 20],
  [425, 120],
  [430, 55],
].map(([east, north], at) => place('base', `Field ${String.fromCharCode(65 + at)}`, east, north));
const INSPECTION = place('inspection', 'Inspection', 190, 230);
const CENTRES = [
  place('in-house', 'Workshop North', 110, 310),
  place('in-house', 'Workshop South', 300, 100),
  place('contract', 'Contractor', 520, 330),
];

export const SUPPLIERS = ['Maker', 'Distributor', 'Importer'] as const;
export const BASE_NAMES = BASES.map(({ node }) => node);
export const CENTRAL_NAMES = CENTRALS.map(({ node }) => node);
export const LOCAL_NAMES = LOCALS.map(({ node }) => node);
export const CENTRE_NAMES = CENTRES.map(({ node }) => node);
/** How large each base is. */
export const BASE_SIZES = [14, 8, 11, 6, 12, 9, 13, 7, 10, 10];

const kilometres = (a: Place, b: Place): number => Math.hypot(a.at[0] - b.at[0], a.at[1] - b.at[1]);

function nearest(to: Place, among: Place[], count: number): Place[] {
  return among.toSorted((a, b) => kilometres(a, to) - kilometres(b, to)).slice(0, count);
}

function lane(from: Place, to: Place, handlingDays: number): Lane {
  const distance = kilometres(from, to);
  return {
    from: from.node,
    to: to.node,
    days: Math.round(10 * (handlingDays + distance / 150)) / 10,
    cost: Math.round(20 + distance / 4) / 100,
  };
}

const RESUPPLY_KILOMETRES = 200;

/** Each base has one local warehouse, and each of those a choice of up to two central ones within reach. */
export function oilfieldLanes(): Lane[] {
  return [
    ...LOCALS.flatMap((local) =>
      nearest(local, CENTRALS, 2)
        .filter((central) => kilometres(central, local) < RESUPPLY_KILOMETRES)
        .map((central) => lane(central, local, 1)),
    ),
    ...BASES.map((base) => lane(nearest(base, LOCALS, 1)[0], base, 0)),
    ...BASES.map((base) => lane(base, INSPECTION, 1)),
    ...CENTRES.map((centre) => lane(INSPECTION, centre, 0.5)),
    ...CENTRES.flatMap((centre) => CENTRALS.map((central) => lane(centre, central, 0.5))),
    ...CENTRES.slice(0, 2).flatMap((centre) => nearest(centre, LOCALS, 2).map((local) => lane(centre, local, 0.5))),
    ...CENTRES.slice(0, 2).map((centre) => lane(nearest(centre, CENTRALS, 1)[0], centre, 0.5)),
  ];
}

/** Hours and machines grow with the number of parts, so that every size is as tight. */
export function oilfieldNodes(parts: number): NetworkNode[] {
  const hours = [24 * parts, 18 * parts, undefined];
  return [
    ...SUPPLIERS.map((node): NetworkNode => ({ node, kind: 'supplier' })),
    ...[...CENTRALS, ...LOCALS].map(({ node, kind }) => ({ node, kind })),
    ...BASES.map(({ node, kind }, at) => ({ node, kind, machines: Math.ceil((BASE_SIZES[at] * parts) / 20) })),
    { node: INSPECTION.node, kind: 'inspection', inspectionDays: 1, inspectionCost: 40 },
    ...CENTRES.map(({ node, kind }, at) => ({ node, kind, hoursPerMonth: hours[at] })),
  ];
}
