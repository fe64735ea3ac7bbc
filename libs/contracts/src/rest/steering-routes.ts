import { z } from 'zod';
import {
  nameField,
  pageQuery,
  pageSchema,
  ruleField,
  serialParameter,
  settingsField,
  textField,
  timeField,
} from './fields';
import { routes } from './route';

const amount = z.number().min(0).max(1e12);
const every = z.enum(['day', 'week', 'month']);

const overrideFields = {
  part: nameField,
  site: nameField,
  rule: ruleField.optional(),
  unitsPerYear: amount.optional().describe('A forecast, in place of a rule.'),
  reason: textField(2000).min(1),
  expiresOn: z.iso.date().describe('The last day on which it holds.'),
};
const override = z
  .object({ id: z.int(), ...overrideFields, expired: z.boolean(), setBy: z.string(), setAt: timeField })
  .meta({ id: 'Override' });

const approvalRule = z
  .object({
    name: textField(100).min(1),
    maxStockValueChange: amount.describe('The most that the value of average stock may move, up or down.'),
    maxReorderPointChange: amount.optional().describe('In units. With it, a part must be stocked before and after.'),
    includeVital: z.boolean().default(false),
  })
  .meta({ id: 'ApprovalRule' });
const approvalRules = z.object({ rules: z.array(approvalRule) });

const schedule = z
  .object({
    id: z.int(),
    every,
    nextRunAt: timeField,
    label: z.string(),
    settings: settingsField,
    createdBy: z.string(),
  })
  .meta({ id: 'Schedule' });

export const steeringRoutes = routes({
  listOverrides: {
    at: 'GET /v1/workspaces/{workspace}/overrides',
    summary: 'List the overrides, newest first',
    access: 'read',
    query: pageQuery.extend({ part: nameField.optional() }),
    response: pageSchema(override),
  },
  setOverride: {
    at: 'POST /v1/workspaces/{workspace}/overrides',
    summary: 'Override the rule or the forecast of a part at a site',
    description: 'Replaces any override of the same kind there. What it changes waits for approval.',
    access: 'plan',
    body: z.strictObject(overrideFields),
    response: override,
    status: 201,
  },
  removeOverride: {
    at: 'DELETE /v1/workspaces/{workspace}/overrides/{overrideId}',
    summary: 'Remove an override',
    access: 'plan',
    params: z.object({ overrideId: serialParameter }),
  },
  getApprovalRules: {
    at: 'GET /v1/workspaces/{workspace}/approval-rules',
    summary: 'Get the rules that approve small changes',
    access: 'read',
    response: approvalRules,
  },
  putApprovalRules: {
    at: 'PUT /v1/workspaces/{workspace}/approval-rules',
    summary: 'Replace the rules that approve small changes',
    access: 'approve',
    body: z.strictObject({ rules: z.array(z.strictObject(approvalRule.shape)).max(100) }),
    response: approvalRules,
  },
  listSchedules: {
    at: 'GET /v1/workspaces/{workspace}/schedules',
    summary: 'List the recurring reviews',
    access: 'read',
    response: pageSchema(schedule),
  },
  addSchedule: {
    at: 'POST /v1/workspaces/{workspace}/schedules',
    summary: 'Schedule a review to recur',
    access: 'plan',
    body: z.strictObject({
      every,
      firstRunAt: timeField,
      label: textField(200).optional(),
      settings: settingsField.optional(),
    }),
    response: schedule,
    status: 201,
  },
  removeSchedule: {
    at: 'DELETE /v1/workspaces/{workspace}/schedules/{scheduleId}',
    summary: 'Stop a recurring review',
    access: 'plan',
    params: z.object({ scheduleId: serialParameter }),
  },
});
