import { sqlMigration } from '@sparewise/platform-database';

export const bundleTables = sqlMigration(
  'BundleTables',
  '2026-12-24T21:00:00Z',
  `ALTER TABLE files ADD bundled boolean NOT NULL DEFAULT false;

   CREATE TABLE movement_bundles (
     source_id integer NOT NULL,
     file_id integer NOT NULL,
     first_day integer NOT NULL,
     part text COLLATE "C" NOT NULL,
     data text COLLATE "C" NOT NULL
   ) WITH (toast_tuple_target = 8160);
   ALTER TABLE movement_bundles ALTER data SET STORAGE EXTERNAL;
   CREATE INDEX ON movement_bundles (file_id, part);

   -- For each of the days, how many such movements there are, and how many of them have a quantity above zero.
   CREATE TABLE movement_counts (
     source_id integer NOT NULL,
     file_id integer NOT NULL,
     site text COLLATE "C",
     type text COLLATE "C" NOT NULL,
     days integer[] NOT NULL,
     rows_by_day integer[] NOT NULL,
     positive_by_day integer[] NOT NULL
   ) WITH (toast_tuple_target = 8160);
   ALTER TABLE movement_counts ALTER days SET STORAGE EXTERNAL, ALTER rows_by_day SET STORAGE EXTERNAL,
     ALTER positive_by_day SET STORAGE EXTERNAL;
   CREATE INDEX ON movement_counts (file_id);

   CREATE FUNCTION drop_bundles() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
   DECLARE
     touched integer[] := ARRAY(SELECT DISTINCT file_id FROM changed);
   BEGIN
     IF cardinality(touched) > 0 THEN
       UPDATE files SET bundled = false WHERE id = ANY (touched) AND bundled;
       DELETE FROM movement_bundles WHERE file_id = ANY (touched);
       DELETE FROM movement_counts WHERE file_id = ANY (touched);
     END IF;
     RETURN NULL;
   END $$;
   CREATE TRIGGER after_update AFTER UPDATE ON movements REFERENCING OLD TABLE AS changed EXECUTE FUNCTION drop_bundles();
   CREATE TRIGGER after_delete AFTER DELETE ON movements REFERENCING OLD TABLE AS changed EXECUTE FUNCTION drop_bundles()`,
);
