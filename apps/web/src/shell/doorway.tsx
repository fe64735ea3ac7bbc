import { Bolt } from 'lucide-react';
import type { ReactNode } from 'react';
import { Panel, useTitle } from '../ui/page';

export function Brand(): ReactNode {
  return (
    <div className="brand">
      <Bolt size={22} strokeWidth={2.4} />
      Sparewise
    </div>
  );
}

/** A screen outside any workspace. */
export function Doorway({ title, children }: { title: string; children: ReactNode }): ReactNode {
  useTitle(title);
  return (
    <main className="doorway">
      <Brand />
      <Panel>
        <h1>{title}</h1>
        {children}
      </Panel>
    </main>
  );
}
