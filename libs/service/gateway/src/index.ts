import { Module } from '@nestjs/common';
import { DiscoveryModule } from '@nestjs/core';
import type { ServiceDefinition } from '@sparewise/platform-host';
import { ApiKeys } from './access/api-keys';
import { AuditTrail } from './access/audit-trail';
import { Callers } from './access/callers';
import { Members } from './access/members';
import { Oidc } from './access/oidc';
import { Sessions } from './access/sessions';
import { SignIn } from './access/sign-in';
import { Tickets } from './access/tickets';
import { Workspaces } from './access/workspaces';
import { Entrance } from './entrance';
import { GatewayConfig } from './gateway-config';
import { Housekeeping } from './housekeeping';
import { Guard } from './http/guard';
import { Idempotency } from './http/idempotency';
import { RateLimits } from './http/rate-limits';
import { Router } from './http/router';
import { createApp } from './http/server';
import { ROUTES } from './routes';
import { gatewayTables } from './tables.migration';

const ACCESS = [ApiKeys, AuditTrail, Callers, Members, Oidc, Sessions, SignIn, Tickets, Workspaces];
const HTTP = [Guard, Idempotency, RateLimits, Router];

@Module({
  imports: [DiscoveryModule],
  providers: [GatewayConfig, Entrance, Housekeeping, ...ACCESS, ...HTTP, ...ROUTES],
})
class GatewayModule {}

export const gatewayService: ServiceDefinition = {
  name: 'gateway',
  module: GatewayModule,
  entities: [],
  migrations: [gatewayTables],
  createApp,
};

export { Entrance };
