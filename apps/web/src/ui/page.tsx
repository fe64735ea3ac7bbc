import { Group } from '@mantine/core';
import { type CSSProperties, type ReactNode, useEffect } from 'react';

interface Headed {
  title: string;
  lead?: ReactNode;
  actions?: ReactNode;
  children?: ReactNode;
}

function Heading({ lead, actions, children }: Omit<Headed, 'title'>): ReactNode {
  return (
    <div className="heading">
      <div>
        {children}
        {lead && <p>{lead}</p>}
      </div>
      {actions && <Group gap="xs">{actions}</Group>}
    </div>
  );
}

export function useTitle(title: string): void {
  useEffect(() => {
    document.title = `${title} · Sparewise`;
  }, [title]);
}

export function Page({ title, children, ...heading }: Headed): ReactNode {
  useTitle(title);
  return (
    <div className="page">
      <Heading {...heading}>
        <h1>{title}</h1>
      </Heading>
      {children}
    </div>
  );
}

export function Panel({ title, children, ...heading }: Partial<Headed>): ReactNode {
  return (
    <section className="panel">
      {title && (
        <Heading {...heading}>
          <h2>{title}</h2>
        </Heading>
      )}
      {children}
    </section>
  );
}

/** As many columns as fit, each at least `least` pixels wide. */
export function Columns({ least, children }: { least?: number; children: ReactNode }): ReactNode {
  return (
    <div className="columns" style={{ '--least': `${least ?? 440}px` } as CSSProperties}>
      {children}
    </div>
  );
}
