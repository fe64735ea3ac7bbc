import type { ReactNode } from 'react';

/** A list in which `condition && item` leaves an item out. */
export type Optional<Item> = (Item | false | undefined)[];

export const present = <Item,>(items: Optional<Item>): Item[] => items.filter((item): item is Item => Boolean(item));

export interface Figure {
  label: string;
  value: ReactNode;
  detail?: ReactNode;
  tone?: 'good' | 'bad';
}

function FigureList({ figures, look }: { figures: Optional<Figure>; look: string }): ReactNode {
  return (
    <dl className={look}>
      {present(figures).map(({ label, value, detail, tone = '' }) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd className={`value ${tone}`}>{value}</dd>
          {detail && <dd className="detail">{detail}</dd>}
        </div>
      ))}
    </dl>
  );
}

/** Headline figures. */
export const Tiles = ({ of }: { of: Optional<Figure> }): ReactNode => <FigureList figures={of} look="tiles" />;

/** Small labelled values. */
export const Facts = ({ of }: { of: Optional<Figure> }): ReactNode => <FigureList figures={of} look="facts" />;

export function Notes({ of }: { of: Optional<string> }): ReactNode {
  const notes = present(of);
  return (
    notes.length > 0 && (
      <ul className="notes">
        {notes.map((note, at) => (
          <li key={at}>{note}</li>
        ))}
      </ul>
    )
  );
}

/** A value with a quieter line below it. */
export function Detailed({ detail, children }: { detail?: ReactNode; children: ReactNode }): ReactNode {
  return (
    <>
      {children}
      {detail && <small className="detail">{detail}</small>}
    </>
  );
}

export type Tone = 'good' | 'waiting' | 'bad' | 'busy';

export function Tag({ tone, children }: { tone?: Tone; children: ReactNode }): ReactNode {
  return (
    <span className="tag" data-tone={tone}>
      {children}
    </span>
  );
}
