// npm run kafka [-- PORT]: a local Apache Kafka, until Ctrl-C.
import { packagePath } from '@sparewise/platform-runtime';
import { once } from 'node:events';
import { LocalKafka } from './local-kafka';

const kafka = await LocalKafka.start({
  folder: packagePath('.cache', 'broker'),
  port: Number(process.argv[2] ?? 9092),
});
console.log(`KAFKA_BROKERS=${kafka.brokers}`);
await Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM')]);
await kafka.stop();
