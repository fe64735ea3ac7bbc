import { z } from 'zod';

export const importSettings = z.strictObject({});
