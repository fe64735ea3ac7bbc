import type { z } from 'zod';
import type { Permission } from './roles';

/** One operation of the REST API. Its validation, its guard and its part of the OpenAPI document follow from this. */
export interface RestRoute {
  /** Method and path, with parameters in braces. */
  at: `${'GET' | 'POST' | 'PUT' | 'DELETE'} /v1/${string}`;
  summary: string;
  description?: string;
  /** A permission is one in the path's `{workspace}`. */
  access: Permission | 'public' | 'signed-in' | 'operator';
  /** The path's parameters beside `workspace`. */
  params?: z.ZodObject;
  query?: z.ZodObject;
  /** A JSON body. */
  body?: z.ZodType;
  /** A multipart/form-data body, with `files` parts and before them an optional `mapping`. */
  upload?: true;
  /** A JSON answer. With neither this nor `download`, the answer is 204. */
  response?: z.ZodType;
  /** The media types of a streamed answer. */
  download?: readonly string[];
  status?: 201 | 202;
  /** The answer holds a secret, so it is not kept for an idempotency key to repeat. */
  secret?: true;
  /** An idempotency key is required, and the service behind keeps it. */
  keyed?: true;
}

export function routes<const Routes extends Record<string, RestRoute>>(declared: Routes): Routes {
  return declared;
}

/** What a part of a route holds once it is parsed. */
export type Parsed<Route, Part extends keyof RestRoute> =
  Route extends Record<Part, infer Schema> ? z.output<Schema> : undefined;

/** What a client may send for a part of a route. */
export type Sent<Route, Part extends keyof RestRoute> =
  Route extends Record<Part, infer Schema> ? z.input<Schema> : undefined;

type NamesIn<Path> = Path extends `${string}{${infer Name}}${infer Rest}` ? Name | NamesIn<Rest> : never;

/** A route as a client sees it. */
export interface Exchange<Route extends RestRoute> {
  params: Record<NamesIn<Route['at']>, string | number>;
  query: Route extends { query: z.ZodObject } ? Partial<Parsed<Route, 'query'>> : undefined;
  body: Route extends { upload: true } ? FormData : Sent<Route, 'body'>;
  response: Route extends { download: unknown } ? Blob : Parsed<Route, 'response'>;
}
