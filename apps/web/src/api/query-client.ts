import { MutationCache, QueryCache, QueryClient } from '@tanstack/react-query';
import { hasStatus } from './client';

export const SESSION_KEY = ['session'];

/** Once a session has ended, asking again who the caller is brings up the sign-in page. */
function noticeEndedSession(error: Error): void {
  if (hasStatus(error, 401)) void queryClient.invalidateQueries({ queryKey: SESSION_KEY });
}

export const queryClient: QueryClient = new QueryClient({
  queryCache: new QueryCache({ onError: noticeEndedSession }),
  mutationCache: new MutationCache({ onError: noticeEndedSession }),
  defaultOptions: {
    // A server on this machine is there even when the browser thinks itself offline.
    queries: {
      networkMode: 'always',
      staleTime: 5000,
      retry: (failures, error) => failures < 1 && hasStatus(error, 0, 502, 503, 504),
    },
    mutations: { networkMode: 'always' },
  },
});
