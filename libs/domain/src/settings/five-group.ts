import { z } from 'zod';

export const fiveGroupSettings = z.strictObject({});
