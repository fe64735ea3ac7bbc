import { useLocation, useNavigate } from 'react-router';
import { queryString } from '../api/client';

type Values = Record<string, string | undefined>;

/** The values in the URL's query, and a way to change some. A change goes back to a list's first page. */
export function useUrlState(): [Values, (changes: Values, options?: { replace: boolean }) => void] {
  const navigate = useNavigate();
  const valuesIn = (search: string): Values => Object.fromEntries(new URLSearchParams(search));
  return [
    valuesIn(useLocation().search),
    (changes, options) => {
      // The address bar is ahead of the last render when two changes follow each other closely.
      const search = queryString({ ...valuesIn(window.location.search), cursor: undefined, ...changes });
      void navigate({ search }, { ...options, preventScrollReset: true });
    },
  ];
}

/** The value, if it is one of those allowed. A URL may have been typed or cut short. */
export function oneOf<Value extends string>(allowed: readonly Value[], value?: string): Value | undefined {
  return allowed.find((each) => each === value);
}

export const keysOf = <Name extends string>(record: Record<Name, unknown>): Name[] => Object.keys(record) as Name[];
