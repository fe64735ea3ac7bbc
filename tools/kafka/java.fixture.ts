import { packagePath } from '@sparewise/platform-runtime';
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { kafkaClassPath } from './jars';

/** Runs a Java source file with Kafka's jars. The promise has the process as `child`. */
export function runJava(source: string, args: string[]) {
  const flags = ['-XX:+UseSerialGC', '-XX:TieredStopAtLevel=1', '-cp', kafkaClassPath()];
  return promisify(execFile)('java', [...flags, packagePath(source), ...args], { maxBuffer: Infinity });
}

/** Has the official Java producer send the values once for each codec. */
export async function produceCompressed(brokers: string, topic: string, codecs: string[], values: string[]) {
  const running = runJava('tools/kafka/CompressingProducer.java', [brokers, topic, ...codecs]);
  running.child.stdin!.end(values.join('\n'));
  await running;
}
