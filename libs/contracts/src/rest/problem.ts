import { z } from 'zod';
import { fileReportSchema } from './file-report';

/** Every error, as application/problem+json (RFC 9457). */
export const problemSchema = z
  .object({
    type: z.string(),
    title: z.string(),
    status: z.int(),
    detail: z.string().describe('What went wrong, in words for the user.'),
    errors: z
      .array(z.object({ path: z.string(), message: z.string() }))
      .optional()
      .describe('The fields that are wrong.'),
    reports: z.array(fileReportSchema).optional().describe('How the files of a refused import were read.'),
  })
  .meta({ id: 'Problem' });
export type Problem = z.output<typeof problemSchema>;
