import { DeadLettered, type EventType, MovementBooked, PolicyChanged } from '@sparewise/contracts';
import { packagePath } from '@sparewise/platform-runtime';
import { z } from 'zod';

export const ASYNCAPI_FILE = packagePath('docs', 'asyncapi.yaml');

interface Channel {
  event: EventType;
  /** What Sparewise does. */
  action: 'send' | 'receive';
  description: string;
  key: string;
  compacted?: boolean;
}

const ESCAPING = 'Within a name, % is written %25 and / is written %2F.';

const CHANNELS: Record<string, Channel> = {
  movementBooked: {
    event: MovementBooked,
    action: 'receive',
    description: 'An ERP booked a movement. Batches may be compressed with gzip, snappy, lz4 or zstd.',
    key: `WORKSPACE/PART. ${ESCAPING}`,
  },
  policyChanged: {
    event: PolicyChanged,
    action: 'send',
    description:
      'An approved policy took effect. Ignore a version that is not above the last that you saw for its key.',
    key: `WORKSPACE/PART/SITE. ${ESCAPING}`,
    compacted: true,
  },
  deadLettered: {
    event: DeadLettered,
    action: 'send',
    description: 'A service gave up on a message, and keeps it to be sent again.',
    key: 'The id of the dead letter.',
  },
};

/** It allows further fields, since a release may add some. */
function jsonSchema(schema: z.ZodType): object {
  return { ...z.toJSONSchema(schema, { target: 'draft-7', io: 'input' }), $schema: undefined };
}

/** Sparewise sends all of CloudEvents' headers, and asks for none. */
function headersOf({ event, action }: Channel): z.ZodType {
  const headers = z.object({
    ce_specversion: z.literal('1.0'),
    ce_id: z.string().min(1).max(500).describe('With ce_source, it tells a message that came twice from a new one.'),
    ce_source: z.string().min(1).max(500),
    ce_type: z.literal(event.topic),
    ce_time: z.string().meta({ format: 'date-time' }),
    'content-type': z.literal('application/json'),
    traceparent: z.string().optional().describe('W3C trace context, where tracing is on.'),
  });
  return action === 'send' ? headers : headers.partial();
}

function forEachChannel(describe: (channel: Channel, name: string) => object): Record<string, object> {
  return Object.fromEntries(Object.entries(CHANNELS).map(([name, channel]) => [name, describe(channel, name)]));
}

export function asyncApiDocument(): object {
  return {
    asyncapi: '3.0.0',
    info: {
      title: 'Sparewise events',
      version: '1.0.0',
      description: 'CloudEvents 1.0 in Kafka’s binary mode, delivered at least once and in order for each key.',
    },
    defaultContentType: 'application/json',
    servers: { local: { host: '127.0.0.1:9092', protocol: 'kafka', description: 'What `npm run kafka` starts.' } },
    channels: forEachChannel(({ event, description, compacted }, name) => ({
      address: event.topic,
      description,
      messages: { [name]: { $ref: `#/components/messages/${name}` } },
      ...(compacted && { bindings: { kafka: { topicConfiguration: { 'cleanup.policy': ['compact'] } } } }),
    })),
    operations: forEachChannel(({ action }, name) => ({ action, channel: { $ref: `#/channels/${name}` } })),
    components: {
      messages: forEachChannel((channel) => ({
        headers: jsonSchema(headersOf(channel)),
        payload: jsonSchema(channel.event.schema),
        bindings: { kafka: { key: { type: 'string', description: channel.key } } },
      })),
    },
  };
}
