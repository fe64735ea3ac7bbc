import { z } from 'zod';

export const forecastSettings = z.strictObject({});
