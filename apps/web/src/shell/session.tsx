import type { AnswerOf } from '@sparewise/contracts';
import { useQuery } from '@tanstack/react-query';
import { createContext, type ReactNode, use } from 'react';
import { Outlet, ScrollRestoration } from 'react-router';
import { hasStatus, send } from '../api/client';
import { SESSION_KEY } from '../api/query-client';
import { Loaded } from '../ui/states';
import { Doorway } from './doorway';
import { SignIn } from './sign-in';

type Me = AnswerOf<'getMe'>;

const MeContext = createContext<Me>({ name: '', kind: 'user', operator: false });

export const useMe = (): Me => use(MeContext);

/** Null for a caller who is not signed in. */
async function askWhoIsCalling(): Promise<Me | null> {
  try {
    return await send('GET /v1/me', {});
  } catch (error) {
    if (hasStatus(error, 401)) return null;
    throw error;
  }
}

/** Shows the sign-in page in place of any screen, which keeps the address for afterwards. */
export function Session(): ReactNode {
  const session = useQuery({ queryKey: SESSION_KEY, queryFn: askWhoIsCalling });
  if (session.data === null) return <SignIn />;
  if (session.isPending) return null;
  if (!session.data) {
    return (
      <Doorway title="Sparewise is not answering">
        <Loaded query={session}>{() => null}</Loaded>
      </Doorway>
    );
  }
  return (
    <MeContext value={session.data}>
      <Outlet />
      <ScrollRestoration />
    </MeContext>
  );
}
