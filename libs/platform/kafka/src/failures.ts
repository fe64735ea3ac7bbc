import { InputError, messageOf } from '@sparewise/domain';

/** How Node.js and OpenSSL word a certificate that one side does not accept. */
const CERTIFICATE_PROBLEM = /certificate|altnames/i;

/** An error and all that it wraps, outermost first. kafkajs wraps each several times. */
export function causesOf(error: unknown): Error[] {
  return error instanceof Error ? [error, ...causesOf(error.cause)] : [];
}

/** Turns a failure that waiting cannot cure into a refusal, and leaves any other as it is. */
export function explained(error: unknown): unknown {
  const causes = causesOf(error);
  const sasl = causes.find(({ name }) => name === 'KafkaJSSASLAuthenticationError');
  if (sasl && /Authentication failed|mechanism/.test(sasl.message))
    return new InputError(`Kafka refused the sign-in. Check the KAFKA_SASL_ variables. ${sasl.message}`);
  if (causes.some(({ message }) => CERTIFICATE_PROBLEM.test(message)))
    return new InputError(`TLS to Kafka failed. Check the KAFKA_TLS_ variables. ${messageOf(error)}`);
  return error;
}
