// npx tsx tools/asyncapi/write.ts: brings docs/asyncapi.yaml up to date with the events' schemas.
import { writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { stringify } from 'yaml';
import { ASYNCAPI_FILE, asyncApiDocument } from './document';

const text = `# Written by tools/asyncapi/write.ts from the schemas in libs/contracts.\n${stringify(asyncApiDocument())}`;
writeFileSync(ASYNCAPI_FILE, await format(text, { ...(await resolveConfig(ASYNCAPI_FILE)), parser: 'yaml' }));
