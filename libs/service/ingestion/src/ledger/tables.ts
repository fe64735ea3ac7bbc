import { sqlMigration, type Transaction } from '@sparewise/platform-database';

export const ledgerTables = sqlMigration(
  'LedgerTables',
  '2026-12-20T01:00:00Z',
  `-- Whatever changes a workspace first raises its revision, so changes take turns.
   CREATE TABLE workspaces (
     workspace text PRIMARY KEY,
     revision bigint NOT NULL DEFAULT 1
   );

   CREATE TABLE sources (
     id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
     workspace text NOT NULL,
     name text NOT NULL,
     UNIQUE (workspace, name)
   );

   CREATE TABLE imports (
     workspace text NOT NULL,
     number integer NOT NULL,
     source_id integer NOT NULL REFERENCES sources,
     kind text NOT NULL CHECK (kind IN ('files', 'feed')),
     imported_at timestamptz NOT NULL DEFAULT now(),
     actor text NOT NULL,
     file_names text[] NOT NULL DEFAULT '{}',
     rows_added bigint NOT NULL DEFAULT 0,
     rows_repeated bigint NOT NULL DEFAULT 0,
     rows_rejected bigint NOT NULL DEFAULT 0,
     reports text NOT NULL DEFAULT '[]',
     undone_at timestamptz,
     undone_by text,
     PRIMARY KEY (workspace, number)
   );

   -- A file, or a day of a feed. A higher id is newer. It stays for as long as an import holds it.
   CREATE TABLE files (
     id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
     source_id integer NOT NULL REFERENCES sources,
     held_by integer[] NOT NULL,
     feed boolean NOT NULL,
     name text NOT NULL,
     digest text NOT NULL,
     reading text NOT NULL,
     replaced_by integer,
     report text,
     layout text NOT NULL DEFAULT '',
     master_kinds text[] NOT NULL DEFAULT '{}',
     sites text[] NOT NULL DEFAULT '{}',
     currencies text[] NOT NULL DEFAULT '{}',
     with_id bigint NOT NULL DEFAULT 0,
     without_id bigint NOT NULL DEFAULT 0,
     first_day integer,
     last_day integer,
     covers_from integer,
     covers_to integer
   );
   CREATE INDEX ON files (source_id);

   -- Every movement of every file. Of those that stand for the same booking, all but one are marked as repeated.
   -- The two large tables have no foreign keys, which would be checked for each row that is loaded.
   CREATE TABLE movements (
     source_id integer NOT NULL,
     file_id integer NOT NULL,
     line integer NOT NULL,
     day integer NOT NULL,
     quantity double precision NOT NULL,
     repeated boolean NOT NULL DEFAULT false,
     part text COLLATE "C" NOT NULL,
     site text COLLATE "C",
     type text COLLATE "C" NOT NULL,
     id text COLLATE "C",
     reference text COLLATE "C",
     unit text COLLATE "C",
     unit_cost double precision,
     due_day integer
   );
   CREATE INDEX ON movements (source_id, part);

   CREATE TABLE master_rows (
     source_id integer NOT NULL,
     file_id integer NOT NULL,
     line integer NOT NULL,
     kind text COLLATE "C" NOT NULL,
     part text COLLATE "C",
     subject text COLLATE "C" NOT NULL,
     data text COLLATE "C" NOT NULL
   );
   CREATE INDEX ON master_rows (file_id, kind);

   CREATE TABLE settings_layers (
     id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
     workspace text NOT NULL,
     import_number integer,
     kind text NOT NULL CHECK (kind IN ('edit', 'file', 'matrix')),
     settings text NOT NULL
   );
   CREATE INDEX ON settings_layers (workspace);

   CREATE TABLE pushes (
     workspace text NOT NULL,
     key text NOT NULL,
     digest text NOT NULL,
     added integer NOT NULL,
     repeated integer NOT NULL,
     import_number integer NOT NULL,
     pushed_at timestamptz NOT NULL DEFAULT now(),
     PRIMARY KEY (workspace, key)
   )`,
);

/** The statistics know nothing yet of rows that were just loaded, and would have them joined as if they were a handful. */
export async function planForLoadedRows(transaction: Transaction): Promise<void> {
  await transaction.query(
    "SET LOCAL enable_nestloop = off; SET LOCAL enable_mergejoin = off; SET LOCAL work_mem = '64MB'",
  );
}
