import { Injectable } from '@nestjs/common';
import { SignIn } from './access/sign-in';
import { GatewayConfig } from './gateway-config';

/** The way in, for the process that hosts the gateway. */
@Injectable()
export class Entrance {
  constructor(
    private readonly config: GatewayConfig,
    private readonly signIn: SignIn,
  ) {}

  /** Where the gateway listens, with no slash at the end. */
  get url(): string {
    return this.config.localUrl;
  }

  /** Signs one browser in as the operator, once. */
  signInLink(): Promise<string> {
    return this.signIn.issueLink();
  }
}
