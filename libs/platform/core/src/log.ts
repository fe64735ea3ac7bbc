import { destination, type Logger, pino } from 'pino';

export type LogFields = Record<string, unknown>;

/** JSON lines on stderr. Pass an error as `err`. */
export class Log {
  private constructor(private readonly logger: Logger) {}

  static at(level: string): Log {
    const options = { level, timestamp: pino.stdTimeFunctions.isoTime, redact: ['err.parameters', 'err.client'] };
    return new Log(pino({ ...options, formatters: { level: (label) => ({ level: label }) } }, destination(2)));
  }

  with(fields: LogFields): Log {
    return new Log(this.logger.child(fields));
  }

  debug(message: string, fields: LogFields = {}): void {
    this.logger.debug(fields, message);
  }

  info(message: string, fields: LogFields = {}): void {
    this.logger.info(fields, message);
  }

  warn(message: string, fields: LogFields = {}): void {
    this.logger.warn(fields, message);
  }

  error(message: string, fields: LogFields = {}): void {
    this.logger.error(fields, message);
  }
}
