import type { ReactElement, ReactNode } from 'react';
import { CartesianGrid, ResponsiveContainer, Tooltip } from 'recharts';
import { COLOURS } from '../theme';
import { type Optional, present } from '../ui/figures';

export const AXIS = { tick: { fill: '#586774', fontSize: 12 }, tickLine: false, stroke: '#dde3e8' };
export const VALUE_AXIS = { ...AXIS, axisLine: false, width: 48 };
export const MARGIN = { top: 20, right: 20, bottom: 0, left: 0 };

export const Grid = (): ReactNode => <CartesianGrid vertical={false} stroke="#e8ecef" />;

export type Keys = Optional<[label: string, colour: string]>;

export function Legend({ of }: { of: Keys }): ReactNode {
  return (
    <div className="legend">
      {present(of).map(([label, colour]) => (
        <span key={label}>
          <i style={{ background: colour }} />
          {label}
        </span>
      ))}
    </div>
  );
}

/** Says in words what the point under the pointer, or reached by the arrow keys, holds. */
export function Tip<Point>({ describe }: { describe: (point: Point) => ReactNode }): ReactNode {
  return (
    <Tooltip
      isAnimationActive={false}
      cursor={{ stroke: COLOURS.grey, fill: '#0f2f3a0d' }}
      content={({ active, payload }) => (
        <div role="status">
          {active && payload[0] && <div className="chart-tip">{describe(payload[0].payload as Point)}</div>}
        </div>
      )}
    />
  );
}

interface ChartProps {
  label: string;
  height?: number;
  legend?: Keys;
  children: ReactElement;
}

export function Chart({ label, height = 240, legend, children }: ChartProps): ReactNode {
  return (
    <figure className="chart" aria-label={label}>
      <ResponsiveContainer height={height} initialDimension={{ width: 280, height }}>
        {children}
      </ResponsiveContainer>
      {legend && <Legend of={legend} />}
    </figure>
  );
}

interface BarProps {
  /** From 0 to 1, as is `marker`. */
  share: number;
  marker?: number;
  colour?: string;
  children: ReactNode;
}

/** A figure in a table, with a bar beside it. */
export function InlineBar({ share, marker, colour = COLOURS.teal, children }: BarProps): ReactNode {
  return (
    <div className="bar">
      <div>
        <i style={{ width: `${100 * Math.min(Math.max(share || 0, 0), 1)}%`, background: colour }} />
        {marker !== undefined && <b style={{ left: `${100 * marker}%` }} />}
      </div>
      <span>{children}</span>
    </div>
  );
}
