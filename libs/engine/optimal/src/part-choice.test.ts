import { resolveSettings } from '@sparewise/domain';
import { goalsOf } from './goals';
import { forecastCatalogue } from './optimal.fixture';
import { PartChoice } from './part-choice';

const { parts, context } = forecastCatalogue({ seed: 11, parts: 60, sites: 3 });
const goals = goalsOf(context);

it.each([0, 40])(
  'chooses at one price what its whole frontier gives, with a backorder cost of %d',
  (backorder_cost) => {
    const settings = resolveSettings({ backorder_cost });
    for (const part of parts) {
      const whole = new PartChoice(part, goals, settings);
      for (const price of [300, -50, 1e6, 0, 5000, 10]) {
        const rulesOf = (choice: PartChoice) => choice.choose([price], 0).map(({ served, rule }) => ({ served, rule }));
        const settled = new PartChoice(part, goals, settings, { prices: [price], points: new Map() });
        expect(rulesOf(settled)).toEqual(rulesOf(whole));
      }
    }
  },
);
