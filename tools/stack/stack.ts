import { SERVICE_NAMES, type ServiceName } from '@sparewise/contracts';
import { addressVariable } from '@sparewise/platform-core';
import { freePort } from '@sparewise/platform-postgres';
import { randomBytes } from 'node:crypto';
import { ServiceProcess } from './service-process';

export interface StackOptions {
  databaseUrl: string;
  brokers: string;
  /** The gateway's. */
  port?: number;
  forecastingReplicas?: number;
  environment?: NodeJS.ProcessEnv;
  onLog?: (line: string) => void;
}

/** Each service as a process of its own, on loopback. */
export class Stack {
  readonly processes: ServiceProcess[] = [];

  private constructor(
    readonly url: string,
    readonly token: string,
    private readonly environment: NodeJS.ProcessEnv,
    private readonly onLog: (line: string) => void,
  ) {}

  static async start({
    databaseUrl,
    brokers,
    port,
    forecastingReplicas = 1,
    environment,
    onLog,
  }: StackOptions): Promise<Stack> {
    const gateway = `127.0.0.1:${port ?? (await freePort())}`;
    const shared: NodeJS.ProcessEnv = {
      SPAREWISE_TOKEN: randomBytes(24).toString('hex'),
      SPAREWISE_SERVICE_TOKEN: randomBytes(24).toString('hex'),
      ...process.env,
      DATABASE_URL: databaseUrl,
      KAFKA_BROKERS: brokers,
      SPAREWISE_HTTP_LISTEN: gateway,
      SPAREWISE_LOG_LEVEL: 'info',
      ...environment,
    };
    for (const service of SERVICE_NAMES) shared[addressVariable(service)] = `127.0.0.1:${await freePort()}`;
    const stack = new Stack(`http://${gateway}`, shared.SPAREWISE_TOKEN ?? '', shared, onLog ?? (() => undefined));
    const replicas = [...SERVICE_NAMES, ...Array<ServiceName>(forecastingReplicas - 1).fill('forecasting')];
    try {
      await Promise.all(replicas.map((service) => stack.add(service)));
    } catch (error) {
      await stack.stop();
      throw error;
    }
    return stack;
  }

  /** Starts a replica. The first answers gRPC at the service's address; further ones only share its events. */
  async add(service: ServiceName): Promise<ServiceProcess> {
    const first = !this.processes.some((running) => running.service === service);
    const listen = first ? this.environment[addressVariable(service)] : '127.0.0.1:0';
    const replica = new ServiceProcess(service, { ...this.environment, SPAREWISE_GRPC_LISTEN: listen }, this.onLog);
    this.processes.push(replica);
    await replica.start();
    return replica;
  }

  async remove(replica: ServiceProcess): Promise<void> {
    this.processes.splice(this.processes.indexOf(replica), 1);
    await replica.stop();
  }

  async stop(signal?: 'SIGKILL'): Promise<void> {
    await Promise.all(this.processes.map((replica) => replica.stop(signal)));
  }
}
