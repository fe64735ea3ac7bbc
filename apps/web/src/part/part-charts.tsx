import { type Period, type SiteInsight, type StockPath, toDay, toIsoDate } from '@sparewise/domain';
import { compact, counted, decimal, percent, plainPercent, whole } from '@sparewise/files-report';
import type { ReactNode } from 'react';
import { Area, Bar, BarChart, Cell, ComposedChart, Line, LineChart, ReferenceLine, XAxis, YAxis } from 'recharts';
import { AXIS, Chart, Grid, MARGIN, Tip, VALUE_AXIS } from '../charts/chart';
import { COLOURS } from '../theme';
import { Panel } from '../ui/page';

const BAND = '#b9dfe0';
const MONTH = new Intl.DateTimeFormat('en', { month: 'short', year: 'numeric', timeZone: 'UTC' });
const STILL = { isAnimationActive: false };

const monthOf = (date: string): string => MONTH.format(new Date(date));

interface DemandPoint {
  date: string;
  quantity?: number;
  mean?: number;
  band?: [number, number];
}

export function DemandChart({ site: { history, forecast }, period }: { site: SiteInsight; period: Period }): ReactNode {
  const points: DemandPoint[] = [
    ...history,
    ...forecast.map(({ date, mean, low, high }): DemandPoint => ({ date, mean, band: [low, high] })),
  ];
  const dateOf = period === 'month' ? monthOf : (date: string) => date;
  const describe = ({ date, quantity = 0, mean = 0, band }: DemandPoint): string =>
    `${dateOf(date)}: ${band ? `expect ${decimal(mean)}, from ${band.map(decimal).join(' to ')}` : `${decimal(quantity)} used`}`;
  const title = 'Demand and forecast';
  return (
    <Panel title={title} lead={`Units a ${period}, net of returns.`}>
      <Chart
        label={title}
        legend={[
          ['Used', COLOURS.grey],
          ['Forecast', COLOURS.teal],
          ['Nine times in ten', BAND],
        ]}
      >
        <ComposedChart data={points} margin={MARGIN} title={title}>
          <Grid />
          <XAxis {...AXIS} dataKey="date" tickFormatter={dateOf} minTickGap={48} />
          <YAxis {...VALUE_AXIS} tickFormatter={compact} allowDecimals={false} />
          <Tip describe={describe} />
          <Area {...STILL} dataKey="band" type="step" fill={BAND} fillOpacity={0.8} stroke="none" activeDot={false} />
          <Bar {...STILL} dataKey="quantity" fill={COLOURS.grey} maxBarSize={28} />
          <Line {...STILL} dataKey="mean" stroke={COLOURS.teal} strokeWidth={2} dot={false} />
        </ComposedChart>
      </Chart>
    </Panel>
  );
}

type Bin = SiteInsight['leadTimeDemand'][number];

const rangeOf = ({ from, to }: Bin): string => (from === to ? decimal(from) : `${decimal(from)}–${decimal(to)}`);

export function LeadTimeChart({ site: { leadTimeDemand, terms, stockAfter } }: { site: SiteInsight }): ReactNode {
  const { rule } = stockAfter;
  const isCovered = ({ to }: Bin): boolean => !rule.stocked || to <= rule.reorderPoint;
  const title = 'Demand in one lead time';
  return (
    <Panel
      title={title}
      lead={`Units in ${counted(Math.round(terms.leadTimeDays), 'day')}, here and at any site supplied from here.`}
    >
      <Chart
        label={title}
        legend={
          rule.stocked
            ? [
                [`Up to the reorder point of ${decimal(rule.reorderPoint)}`, COLOURS.teal],
                ['Above it', COLOURS.amber],
              ]
            : [['The chance of each number', COLOURS.teal]]
        }
      >
        <BarChart data={leadTimeDemand} margin={MARGIN} title={title} barCategoryGap="8%">
          <Grid />
          <XAxis {...AXIS} dataKey={rangeOf} minTickGap={16} />
          <YAxis {...VALUE_AXIS} tickFormatter={plainPercent} />
          <Tip describe={(bin: Bin) => `${rangeOf(bin)} units: ${percent(bin.probability)}`} />
          <Bar {...STILL} dataKey="probability" maxBarSize={48}>
            {leadTimeDemand.map((bin) => (
              <Cell key={bin.from} fill={isCovered(bin) ? COLOURS.teal : COLOURS.amber} />
            ))}
          </Bar>
        </BarChart>
      </Chart>
    </Panel>
  );
}

interface StockPoint {
  day: number;
  today: number;
  proposed: number;
}

/** Both paths on each day on which either moves, and on the last day. */
function joinPaths(before: StockPath, after: StockPath, lastDay: number): StockPoint[] {
  const [was, now] = [before, after].map(({ days, onHand }) => new Map(days.map((day, at) => [day, onHand[at]])));
  let [today, proposed] = [0, 0];
  return [...new Set([...before.days, ...after.days, lastDay])]
    .sort((a, b) => a - b)
    .map((day) => {
      [today, proposed] = [was.get(day) ?? today, now.get(day) ?? proposed];
      return { day, today, proposed };
    });
}

export function StockChart({
  site: { stockBefore, stockAfter, history },
  asOf,
}: {
  site: SiteInsight;
  asOf?: string;
}): ReactNode {
  const title = 'Stock on hand, had each policy been in force';
  const points = joinPaths(stockBefore, stockAfter, toDay(asOf ?? history.at(-1)?.date ?? '1970-01-01'));
  const filled = ({ filledLines, lines }: StockPath): string =>
    `filled ${whole(filledLines)} of ${counted(lines, 'withdrawal')}`;
  const line = { ...STILL, type: 'stepAfter', dot: false } as const;
  return (
    <Panel title={title} lead="Below zero, withdrawals wait.">
      <Chart
        label={title}
        legend={[
          [`Today’s: ${filled(stockBefore)}`, COLOURS.amber],
          [`Proposed: ${filled(stockAfter)}`, COLOURS.teal],
        ]}
      >
        <LineChart data={points} margin={MARGIN} title={title}>
          <Grid />
          <XAxis
            {...AXIS}
            type="number"
            dataKey="day"
            domain={['dataMin', 'dataMax']}
            tickFormatter={(day: number) => monthOf(toIsoDate(day))}
            minTickGap={32}
          />
          <YAxis {...VALUE_AXIS} tickFormatter={compact} allowDecimals={false} />
          <Tip<StockPoint>
            describe={({ day, today, proposed }) =>
              `${toIsoDate(day)}: today’s ${decimal(today)}, proposed ${decimal(proposed)}`
            }
          />
          <ReferenceLine y={0} stroke={COLOURS.grey} />
          <Line {...line} dataKey="today" stroke={COLOURS.amber} strokeWidth={1.5} />
          <Line {...line} dataKey="proposed" stroke={COLOURS.teal} strokeWidth={2} />
        </LineChart>
      </Chart>
    </Panel>
  );
}
