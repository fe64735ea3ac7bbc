import { startTestHost } from '@sparewise/platform-testing';
import Ajv2020 from 'ajv/dist/2020';
import addFormats from 'ajv-formats';
import { Entrance, gatewayService } from '.';
import { openApiDocument } from './http/openapi';

export const OPERATOR_TOKEN = 'the-operator-token-of-the-tests';

export const openApi = JSON.parse(JSON.stringify(openApiDocument('0')));

/** Every operation in the OpenAPI document, with its method and path. */
export const operations = Object.entries(openApi.paths).flatMap(([path, methods]) =>
  Object.entries(methods).map(([method, operation]) => ({ ...operation, path, method: method.toUpperCase() })),
);

const ajv = addFormats(new Ajv2020({ strict: false })).addSchema({ components: openApi.components }, 'api');

const validators = {};

/** Fails where an answer under /v1 is not one that the OpenAPI document promises. */
function checkAgainstDocument(method, path, { status, headers, body }) {
  const matches = (operation) => new RegExp(`^${operation.path.replace(/\{\w+}/g, '[^/]+')}(\\?|$)`).test(path);
  const operation = operations.find((each) => each.method === method && matches(each));
  const promised = status >= 400 ? openApi.components.responses.Problem : operation?.responses[status];
  if (!promised) throw new Error(`${method} ${path} is not documented to answer ${status}.`);

  if (status === 204) return;
  const type = headers.get('content-type').split(';')[0];
  expect(Object.keys(promised.content)).toContain(type);
  const { schema } = promised.content[type];
  if (!schema) return;
  const key = JSON.stringify(schema).replaceAll('"#/components', '"api#/components');
  const validate = (validators[key] ??= ajv.compile(JSON.parse(key)));
  if (!validate(body)) throw new Error(`${method} ${path}: ${ajv.errorsText(validate.errors)}`);
}

/** Sends requests with these headers, and checks each answer against the OpenAPI document. */
export function clientOf(url: string, standingHeaders = {}) {
  const send = async (method: string, path: string, body?, headers = {}) => {
    const asIs = body === undefined || body instanceof FormData;
    const response = await fetch(url + path, {
      method,
      redirect: 'manual',
      headers: { ...(!asIs && { 'content-type': 'application/json' }), ...standingHeaders, ...headers },
      body: asIs || typeof body === 'string' ? body : JSON.stringify(body),
    });
    const text = await response.text();
    const isJson = /[/+]json/.test(response.headers.get('content-type') ?? '');
    const answer = { status: response.status, headers: response.headers, body: isJson ? JSON.parse(text) : text };
    if (path.startsWith('/v1')) checkAgainstDocument(method, path, answer);
    return answer;
  };
  /** The body of an answer that must be a success. */
  const ok = async (method: string, path: string, body?, headers?) => {
    const answer = await send(method, path, body, headers);
    if (answer.status >= 400) throw new Error(`${method} ${path}: ${answer.status} ${answer.body.detail}`);
    return answer.body;
  };
  return { send, ok };
}

export function bearer(token: string) {
  return { authorization: `Bearer ${token}` };
}

export function form(files: Record<string, string>, mapping?: object): FormData {
  const data = new FormData();
  if (mapping) data.append('mapping', JSON.stringify(mapping));
  for (const [name, text] of Object.entries(files)) data.append('files', new Blob([text]), name);
  return data;
}

/** A gateway on a free port, beside any other services. */
export async function startGateway(others = [], environment = {}) {
  const host = await startTestHost([gatewayService, ...others], {
    SPAREWISE_HTTP_LISTEN: '127.0.0.1:0',
    SPAREWISE_TOKEN: OPERATOR_TOKEN,
    ...environment,
  });
  const entrance = host.get('gateway', Entrance);
  const { url } = entrance;
  const operator = clientOf(url, bearer(OPERATOR_TOKEN));
  /** A client with a new API key. The workspace is created if it is absent. */
  const withRole = async (workspace: string, role: string) => {
    await operator.ok('PUT', `/v1/workspaces/${workspace}`, {});
    const key = await operator.ok('POST', `/v1/workspaces/${workspace}/api-keys`, { name: role, role });
    return { ...clientOf(url, bearer(key.key)), key };
  };
  return { host, url, entrance, operator, withRole, stranger: clientOf(url) };
}
