import { sqlMigration } from '@sparewise/platform-database';

/** A `digest` is the SHA-256 of a secret. The secret itself is never stored. */
export const gatewayTables = sqlMigration(
  'GatewayTables',
  '2026-12-20T06:00:00Z',
  `CREATE TABLE workspaces (
     id text PRIMARY KEY,
     position bigint GENERATED ALWAYS AS IDENTITY,
     name text NOT NULL,
     created_at timestamptz NOT NULL DEFAULT now()
   );
   CREATE TABLE members (
     workspace text NOT NULL REFERENCES workspaces,
     name text NOT NULL,
     position bigint GENERATED ALWAYS AS IDENTITY,
     role text NOT NULL,
     added_at timestamptz NOT NULL DEFAULT now(),
     PRIMARY KEY (workspace, name)
   );
   CREATE INDEX ON members (name);
   CREATE TABLE api_keys (
     id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
     position bigint GENERATED ALWAYS AS IDENTITY,
     workspace text NOT NULL REFERENCES workspaces,
     name text NOT NULL,
     role text NOT NULL,
     prefix text NOT NULL,
     digest bytea NOT NULL UNIQUE,
     created_by text NOT NULL,
     created_at timestamptz NOT NULL DEFAULT now(),
     expires_at timestamptz,
     last_used_at timestamptz,
     revoked_at timestamptz
   );
   CREATE INDEX ON api_keys (workspace, position);
   CREATE TABLE sessions (
     digest bytea PRIMARY KEY,
     holder jsonb NOT NULL,
     expires_at timestamptz NOT NULL
   );
   CREATE TABLE tickets (
     digest bytea PRIMARY KEY,
     purpose text NOT NULL,
     data json NOT NULL,
     expires_at timestamptz NOT NULL
   );
   CREATE TABLE audit_trail (
     id bigint GENERATED ALWAYS AS IDENTITY,
     workspace text NOT NULL,
     at timestamptz(3) NOT NULL,
     actor text NOT NULL,
     action text NOT NULL,
     detail text NOT NULL,
     PRIMARY KEY (workspace, at, id)
   );
   CREATE TABLE idempotency_keys (
     caller text NOT NULL,
     key text NOT NULL,
     fingerprint text,
     answer text,
     expires_at timestamptz NOT NULL,
     PRIMARY KEY (caller, key)
   );
   CREATE UNLOGGED TABLE request_counts (
     caller text PRIMARY KEY,
     count integer NOT NULL,
     expires_at timestamptz NOT NULL
   )`,
);
