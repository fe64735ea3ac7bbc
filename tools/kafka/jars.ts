import { packagePath } from '@sparewise/platform-runtime';
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';

const POM = packagePath('tools', 'kafka', 'pom.xml');
const JARS = packagePath('.cache', `kafka-${createHash('sha256').update(readFileSync(POM)).digest('hex').slice(0, 8)}`);

function runs(command: string): boolean {
  return spawnSync(`${command} --version`, { shell: true, stdio: 'ignore' }).status === 0;
}

/** What to install before a local Kafka can start, or undefined if nothing is missing. */
export function missingForKafka(): string | undefined {
  if (runs('java') && (existsSync(JARS) || runs('mvn'))) return undefined;
  return 'A local Kafka needs Java 17 or later and Maven (on Debian: apt-get install default-jdk-headless maven). Or set KAFKA_BROKERS.';
}

/** The class path of Apache Kafka, which Maven fetches on first use. */
export function kafkaClassPath(): string {
  if (!existsSync(JARS)) {
    const missing = missingForKafka();
    if (missing) throw new Error(missing);
    process.stderr.write('Fetching Apache Kafka...\n');
    const draft = `${JARS}-${process.pid}`;
    const goal = 'org.apache.maven.plugins:maven-dependency-plugin:3.11.0:copy-dependencies';
    const { status, stdout } = spawnSync('mvn', ['-B', '-q', '-f', POM, goal, `-DoutputDirectory=${draft}`], {
      encoding: 'utf8',
    });
    if (status !== 0) throw new Error(`Maven could not fetch Kafka:\n${stdout}`);
    if (!existsSync(JARS)) renameSync(draft, JARS);
  }
  return join(JARS, '*');
}
