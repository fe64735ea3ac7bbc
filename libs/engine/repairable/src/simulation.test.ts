import { seededRandom } from '@sparewise/engine-statistics';
import { lane, solveSmall } from './networks.fixture';
import { simulate } from './simulation.fixture';

/** No time on the road to the bases, which would be predicted exactly and so flatter the comparison. */
function twoLocals(network) {
  network.nodes.push({ node: 'Far', kind: 'local' });
  network.lanes = network.lanes.filter(({ from }) => from !== 'Local');
  network.lanes.push(lane('Local', 'North', 0), lane('Central', 'Far', 6), lane('Far', 'South', 0));
  network.parts[1].shortageCostPerDay = 0.5;
}

const CASES = {
  'returns through the central warehouse': twoLocals,
  'returns straight to local warehouses': (network) => {
    twoLocals(network);
    network.lanes = [
      ...network.lanes.filter(({ from }) => from !== 'Shop'),
      lane('Shop', 'Local'),
      lane('Shop', 'Far'),
    ];
  },
  'returns straight to one base': (network) => {
    twoLocals(network);
    network.parts[0].shortageCostPerDay = 5;
    network.lanes = [
      ...network.lanes.filter(({ from }) => from !== 'Shop'),
      lane('Shop', 'Local'),
      lane('Shop', 'South'),
    ];
    network.capabilities.pop();
  },
  'a long turnaround': (network) => {
    twoLocals(network);
    network.capabilities = [{ ...network.capabilities[0], days: 90 }];
  },
};

describe('a plan played out unit by unit', () => {
  it.each(Object.keys(CASES))('has backorders within 5%% of the prediction with %s', (name) => {
    const { network, decisions, evaluation } = solveSmall(CASES[name], { intervals: 1 });
    const simulated = simulate(network, decisions, network.parts[0], { days: 1_500_000, random: seededRandom(7) });
    expect(Math.abs(simulated.bases / evaluation.backorders - 1)).toBeLessThan(0.05);
    expect(Math.abs((simulated.repairs * 365.25 * 0.5) / evaluation.costs.repairShortage - 1)).toBeLessThan(0.05);
  });
});
