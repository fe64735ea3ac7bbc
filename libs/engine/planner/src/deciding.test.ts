import { type Outline, type PartRecord, resolveSettings, type SiteRecord, STRATEGY_NAMES } from '@sparewise/domain';
import { generateCatalogue } from '@sparewise/generator';
import { decideCatalogue, outlineCatalogue } from './deciding';
import { forecastCatalogue } from './forecasting';

const generated = generateCatalogue({ seed: 3, parts: 40, sites: 3 });
const ODD_RULE = { stocked: true, reorderPoint: 777, orderQuantity: 13 } as const;

const promisesOf = (outlines: Outline[][]) =>
  outlines.map((sites) =>
    sites.map(({ site, rule, expectedFillRate, expectedWaitDays }) => [
      site,
      rule,
      expectedFillRate.toFixed(9),
      expectedWaitDays?.toFixed(9),
    ]),
  );

describe.each(STRATEGY_NAMES)('%s', (strategy) => {
  const context = { ...generated.context, settings: resolveSettings({ strategy }) };
  const decide = (change: (site: SiteRecord, part: PartRecord, index: number) => Partial<SiteRecord> | false) => {
    const parts = generated.parts.map((part, index) => ({
      ...part,
      sites: part.sites.map((site) => ({ ...site, ...change(site, part, index) })),
    }));
    const forecasts = forecastCatalogue(parts, context);
    const { decisions } = decideCatalogue(forecasts, context);
    expect(promisesOf(outlineCatalogue(forecasts, context))).toEqual(promisesOf(decisions));
    decisions.forEach((each, at) =>
      expect(each.map(({ site }) => site)).toEqual(parts[at].sites.map(({ site }) => site)),
    );
    return decisions;
  };

  it('gives every decision a wait, which is the lead time where the part is bought on demand', () => {
    decide(() => false).forEach((decisions, index) =>
      decisions.forEach(({ rule, expectedWaitDays }, at) => {
        expect(expectedWaitDays).toBeGreaterThanOrEqual(0);
        if (!rule.stocked && !rule.suppliedFrom)
          expect(expectedWaitDays).toBe(generated.parts[index].sites[at].terms.leadTimeDays);
      }),
    );
  });

  it('keeps today’s rule for a held part', () => {
    const [held] = decide((_, __, index) => index === 0 && { held: 'Rolls or metres?', today: ODD_RULE });
    for (const decision of held)
      expect(decision).toMatchObject({ rule: ODD_RULE, reason: expect.stringContaining('Rolls') });
  });

  it.each(['blocked', 'phase-out'] as const)(
    'orders nothing at a site where the part is %s, and draws nothing from it',
    (status) => {
      const decisions = decide(
        ({ site, terms }, { centralSite }) => site === centralSite && { terms: { ...terms, status } },
      ).flat();
      for (const { site, rule } of decisions) {
        expect(rule.suppliedFrom).toBeUndefined();
        if (site === 'MAIN') expect(rule.stocked).toBe(false);
      }
      expect(decisions.some(({ rule }) => rule.stocked)).toBe(true);
    },
  );

  it('never supplies a site that stands alone from the centre', () => {
    const decisions = decide(({ site }) => site === 'EAST' && { standsAlone: true }).flat();
    const supplied = decisions.filter(({ rule }) => rule.suppliedFrom !== undefined).map(({ site }) => site);
    expect(supplied).not.toContain('EAST');
    expect(decisions.some(({ site, rule }) => site === 'EAST' && rule.stocked)).toBe(true);
  });
});
