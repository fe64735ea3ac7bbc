import { z } from 'zod';

export const matrixSettings = z.strictObject({});
