import { z } from 'zod';

export const costingSettings = z.strictObject({});
