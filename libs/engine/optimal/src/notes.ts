import type { Settings } from '@sparewise/domain';
import { CATALOGUE, type Goal } from './goals';
import { FILL_TOLERANCE, hasBudget, MOST_BOUGHT, priceAt, withinBudget } from './price-search';
import type { OptimalSurvey } from './survey';
import { amount, percent } from './wording';

/** What a planner should know of the plan as a whole: the price behind it, and each target or budget that it misses. */
export function notesOn(survey: OptimalSurvey, settings: Settings): string[] {
  const { goals, withOwnTarget, surveyed, partSites } = survey;
  const notes = [hasBudget(settings) ? budgetNote(survey, settings) : catalogueNote(survey)];
  for (let goal = CATALOGUE + 1; goal < goals.length; goal++) notes.push(goalNote(survey, goal));
  if (withOwnTarget > 0)
    notes.push(
      `Part-sites with a service level of their own (${amount(withOwnTarget)}) are planned to it, and do not count toward the other targets.`,
    );
  if (surveyed < partSites)
    notes.push(
      `The prices and the curve come from a sample of ${amount(surveyed)} of the ${amount(partSites)} part-sites.`,
    );
  return notes.filter((note) => note !== '');
}

function catalogueNote({ goals, fills, lines, ticks }: OptimalSurvey): string {
  const [target, fill] = [goals[CATALOGUE].target, fills[CATALOGUE]];
  if (lines[CATALOGUE] === 0) return '';
  if (fill < target - FILL_TOLERANCE) return `The target of ${target} cannot be reached. This is the nearest plan.`;
  if (ticks[CATALOGUE] === 0)
    return `The cheapest plan that the other targets and floors allow already fills ${percent(fill)} of lines, so the target of ${percent(target)} costs nothing more.`;
  return `To fill ${percent(target)} of lines, each part is stocked as far as one more filled line costs less than about ${amount(priceAt(ticks[CATALOGUE]))}. So cheap parts fill more than the target and costly ones less.`;
}

function budgetNote(survey: OptimalSurvey, settings: Settings): string {
  const { stock_budget, yearly_budget } = settings.optimal;
  const limits = [
    ...(stock_budget === undefined ? [] : [`${amount(stock_budget)} in stock`]),
    ...(yearly_budget === undefined ? [] : [`${amount(yearly_budget)} a year`]),
  ];
  const budget = `The budget of ${limits.join(' and ')}`;
  const spent = `holds ${amount(survey.stockValue)} in stock and costs ${amount(survey.yearlyCost)} a year`;
  if (!withinBudget(survey, settings))
    return `${budget} cannot be kept. The nearest plan, with vital parts stocked and the other targets met, ${spent}.`;
  if (survey.fills[CATALOGUE] >= MOST_BOUGHT) return `${budget} is more than is needed: the plan ${spent}.`;
  return `${budget} buys a line fill of ${percent(survey.fills[CATALOGUE])}, in place of the service level: the plan ${spent}.`;
}

function subjectOf({ kind, name }: Goal): string {
  return kind === 'site' ? `Site ${name}` : kind === 'local' ? 'Local fill' : `Criticality ${name}`;
}

function goalNote({ goals, fills, lines, ticks }: OptimalSurvey, goal: number): string {
  const subject = subjectOf(goals[goal]);
  const against = `${percent(fills[goal])} against a target of ${percent(goals[goal].target)}`;
  if (lines[goal] === 0) return `${subject}: its target applies to no demand.`;
  if (fills[goal] < goals[goal].target - FILL_TOLERANCE) return `${subject}: ${against}, which cannot be reached.`;
  if (ticks[goal] === 0) return `${subject}: ${against}, at no extra cost.`;
  return `${subject}: ${against}, at ${amount(priceAt(ticks[goal]))} a filled line.`;
}
