import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { ASYNCAPI_FILE } from './document';

export const published = parse(readFileSync(ASYNCAPI_FILE, 'utf8'));

const ajv = addFormats(new Ajv({ allErrors: true }));

/** How a Kafka record departs from what docs/asyncapi.yaml says of its topic. */
export function departures(topic: string, { headers, value }) {
  const name = Object.keys(published.channels).find((channel) => published.channels[channel].address === topic)!;
  const message = published.components.messages[name];
  return [
    [message.headers, headers],
    [message.payload, JSON.parse(value)],
  ].flatMap(([schema, data]) => (ajv.validate(schema, data) ? [] : [ajv.errorsText()]));
}
