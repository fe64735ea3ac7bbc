import type { Message } from '@sparewise/platform-bus';
import type { KafkaMessage, Message as KafkaRecord } from 'kafkajs';

/** A message as a CloudEvent in Kafka's binary mode. */
export function toRecord(
  { id, source, time, topic, key, data, lane, traceparent }: Message,
  partitions: number,
): KafkaRecord {
  const headers = { ce_specversion: '1.0', ce_id: id, ce_source: source, ce_type: topic, ce_time: time };
  const partition = typeof lane === 'number' ? lane % partitions : undefined;
  return {
    key,
    value: data,
    partition,
    headers: { ...headers, ...(traceparent && { traceparent }), 'content-type': 'application/json' },
  };
}

/** The longest id or source that the inbox takes. */
const MAX_IDENTITY_LENGTH = 500;

/** A record without a usable CloudEvents id is known by its place in the log, so it too is applied once. */
export function fromRecord(record: KafkaMessage, topic: string, partition: number): Message {
  const header = (name: string): string | undefined => {
    const text = record.headers?.[name]?.toString();
    return text && text.length <= MAX_IDENTITY_LENGTH && !text.includes('\0') ? text : undefined;
  };
  return {
    id: header('ce_id') ?? `${partition}-${record.offset}-${record.timestamp}`,
    source: header('ce_source') ?? topic,
    time: header('ce_time') ?? '',
    traceparent: header('traceparent') ?? header('ce_traceparent'),
    topic,
    key: record.key?.toString() ?? '',
    data: record.value?.toString() ?? '',
  };
}
