import { z } from 'zod';
import { SERVICE_NAMES } from '../services';
import { pageQuery, pageSchema, timeField } from './fields';
import { routes } from './route';

const text = z.string();
const service = z.enum(SERVICE_NAMES);

const deadLetter = z
  .object({ id: z.uuid(), service, topic: text, key: text, data: text, reason: text, failedAt: timeField })
  .meta({ id: 'DeadLetter' });

export const operationsRoutes = routes({
  getOpenApi: {
    at: 'GET /v1/openapi.json',
    summary: 'Get this document',
    access: 'public',
    response: z.looseObject({ openapi: text }),
  },
  listDeadLetters: {
    at: 'GET /v1/dead-letters',
    summary: 'List the messages that services gave up on, newest first',
    access: 'operator',
    query: pageQuery,
    response: pageSchema(deadLetter).extend({
      unreachable: z.array(service).describe('Services that did not answer.'),
    }),
  },
  resendDeadLetter: {
    at: 'POST /v1/dead-letters/{service}/{id}/resend',
    summary: 'Send a dead letter again',
    access: 'operator',
    params: z.object({ service, id: z.uuid() }),
  },
});
