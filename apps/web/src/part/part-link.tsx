import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { useWorkspace } from '../shell/workspace';
import { Detailed } from '../ui/figures';

interface PartLinkProps {
  part: string;
  site?: string;
  description?: string;
  /** The latest, if left out. */
  review?: string;
}

export function PartLink({ part, site, description, review }: PartLinkProps): ReactNode {
  return (
    <Detailed detail={description}>
      <Link to={useWorkspace().link('policies/part', { review, part, site })}>{part}</Link>
    </Detailed>
  );
}
