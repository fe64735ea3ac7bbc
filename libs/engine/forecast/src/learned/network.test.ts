import { seededRandom } from '@sparewise/engine-statistics';
import { FEATURES, HEADS } from './features';
import { Hurdle } from './hurdle';
import { Network, OUTPUTS, TERMS, WEIGHTS } from './network';

const STEP = 1e-6;

test('the network’s gradient agrees with finite differences', () => {
  const random = seededRandom(1);
  const draws = (count) => new Float64Array(count).map(() => random() - 0.5);
  const [network, features, slopes] = [new Network(draws(WEIGHTS)), draws(FEATURES), draws(OUTPUTS)];
  const loss = () => {
    network.forward(features, 0);
    return network.outputs.reduce((total, output, at) => total + output * slopes[at], 0);
  };
  const [start, gradient] = [loss(), new Float64Array(WEIGHTS)];
  network.backward(features, 0, slopes, gradient);
  const errors = gradient.map((slope, at) => {
    network.weights[at] += STEP;
    const moved = loss();
    network.weights[at] -= STEP;
    return Math.abs((moved - start) / STEP - slope);
  });
  expect(Math.max(...errors)).toBeLessThan(1e-6);
});

test.each([1, 2, 9])('the slopes for a demand of %d are those of its negative log likelihood', (demand) => {
  const hurdle = new Hurdle();
  hurdle.heads.set([-0.5, 1, -0.4, 0.8, 1.2]);
  const survival = (size, [, location, spread, tail]) =>
    (1 + Math.exp((Math.log(size) - location) / Math.exp(spread) - tail)) ** -Math.exp(tail);
  const loss = (heads) =>
    Math.log(1 + Math.exp(-heads[0])) -
    Math.log((demand === 1 ? 1 : survival(demand - 0.5, heads)) - survival(demand + 0.5, heads)) +
    heads[4] +
    demand / Math.exp(heads[4]);
  const slopes = new Float64Array(OUTPUTS);
  hurdle.addSlopes(demand, true, slopes);
  for (const head of Object.values(HEADS)) {
    const moved = hurdle.heads.with(head, hurdle.heads[head] + STEP);
    expect(slopes[head * TERMS]).toBeCloseTo((loss(moved) - loss(hurdle.heads)) / STEP, 4);
  }
  expect(survival(hurdle.sizeQuantile(0.9), hurdle.heads)).toBeCloseTo(0.1, 9);
});
