import { z } from 'zod';

export const optimalSettings = z.strictObject({});
