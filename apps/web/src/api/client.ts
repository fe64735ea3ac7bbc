import type { Problem, RestApi } from '@sparewise/contracts';

type Relative<At> = At extends `${infer Method} /v1/workspaces/{workspace}/${infer Rest}` ? `${Method} ${Rest}` : At;

/** The REST API. A path that does not start with a slash is relative to the workspace in view. */
type Api = { [At in keyof RestApi as Relative<At>]: RestApi[At] };
export type Route = keyof Api;
export type Answer<At extends Route> = Api[At]['response'];

type Params<At extends Route> = At extends `${string} /v1/${string}`
  ? Api[At]['params']
  : Omit<Api[At]['params'], 'workspace'>;

export type Input<At extends Route> = (keyof Params<At> extends never ? unknown : { params: Params<At> }) &
  (Api[At]['body'] extends undefined ? unknown : { body: Api[At]['body'] }) & { query?: Api[At]['query'] };

/** The input may be left out where nothing in it is needed. */
export type Inputs<At extends Route> = object extends Input<At> ? [input?: Input<At>] : [input: Input<At>];

export type Client = <At extends Route>(at: At, ...input: Inputs<At>) => Promise<Answer<At>>;

interface AnyInput {
  params?: Record<string, string | number>;
  query?: Record<string, string | number | boolean | undefined>;
  body?: unknown;
}

/** A refusal or a failure, in words for the user. The status is 0 where the server could not be reached. */
export class ApiError extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly reports: Problem['reports'] = [],
  ) {
    super(message);
  }
}

export const hasStatus = (error: unknown, ...statuses: number[]): boolean =>
  error instanceof ApiError && statuses.includes(error.status);

/** A query string with its question mark, less the values that are empty. */
export function queryString(query: AnyInput['query'] = {}): string {
  const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== '');
  return given.length > 0 ? `?${new URLSearchParams(given.map(([name, value]) => [name, String(value)]))}` : '';
}

function urlOf(path: string, workspace: string, { params, query }: AnyInput): string {
  const values: AnyInput['params'] = { workspace, ...params };
  const whole = path.startsWith('/') ? path : `/v1/workspaces/{workspace}/${path}`;
  return whole.replace(/\{(\w+)}/g, (_, name: string) => encodeURIComponent(values[name])) + queryString(query);
}

async function refusalOf(response: Response): Promise<ApiError> {
  const problem: Partial<Problem> = await response.json().catch(() => ({}));
  const detail = problem.detail ?? `The server answered with status ${response.status}. Try again in a moment.`;
  return new ApiError(response.status, detail, problem.reports);
}

async function fileOf(response: Response, disposition: string): Promise<File> {
  const name = /filename="([^"]+)"/.exec(disposition)?.[1] ?? 'download';
  return new File([await response.blob()], name);
}

interface Sending {
  workspace?: string;
  signal?: AbortSignal;
  /** A bearer token, in place of the session's cookie. */
  token?: string;
}

export async function send<At extends Route>(at: At, input: unknown, sending: Sending = {}): Promise<Answer<At>> {
  const { workspace = '', signal, token } = sending;
  const [method, path] = at.split(' ');
  const given: AnyInput = input ?? {};
  const isJson = given.body !== undefined && !(given.body instanceof FormData);
  const response = await fetch(urlOf(path, workspace, given), {
    method,
    signal,
    headers: {
      'x-requested-with': 'sparewise',
      ...(isJson && { 'content-type': 'application/json' }),
      ...(token && { authorization: `Bearer ${token}` }),
    },
    body: isJson ? JSON.stringify(given.body) : (given.body as FormData | undefined),
  }).catch(() => {
    throw new ApiError(0, 'Sparewise cannot be reached. Check your connection, and that the server is running.');
  });
  if (!response.ok) throw await refusalOf(response);
  const disposition = response.headers.get('content-disposition');
  if (disposition) return (await fileOf(response, disposition)) as Answer<At>;
  return response.status === 204 ? (undefined as Answer<At>) : response.json();
}

export function uploadOf(files: File[], mapping?: object): FormData {
  const form = new FormData();
  if (mapping) form.append('mapping', JSON.stringify(mapping));
  for (const file of files) form.append('files', file, file.name);
  return form;
}
