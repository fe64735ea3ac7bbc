import { z } from 'zod';

export const spLaceSettings = z.strictObject({});
