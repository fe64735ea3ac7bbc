import type { Day, MovementType } from '@sparewise/domain';
import type { MasterKind } from '@sparewise/engine-catalogue';
import { Column, Entity, JoinColumn, ManyToOne, PrimaryColumn, PrimaryGeneratedColumn } from 'typeorm';

@Entity('workspaces')
export class WorkspaceEntity {
  @PrimaryColumn('text') workspace!: string;
  /** Rises with every change. */
  @Column('bigint') revision!: number;
}

@Entity('sources')
export class SourceEntity {
  @PrimaryGeneratedColumn('identity', { generatedIdentity: 'ALWAYS' }) id!: number;
  @Column('text') workspace!: string;
  @Column('text') name!: string;
}

/** What earlier imports of a source brought, and a later one lacks. */
export interface Missing {
  movements: number;
  parts: number;
  stock: number;
  policies: number;
}

@Entity('imports')
export class ImportEntity {
  @PrimaryColumn('text') workspace!: string;
  @PrimaryColumn('integer') number!: number;
  @Column('integer', { name: 'source_id' }) sourceId!: number;
  @ManyToOne(() => SourceEntity) @JoinColumn({ name: 'source_id' }) source!: SourceEntity;
  @Column('text') kind!: 'files' | 'feed';
  @Column('timestamptz', { name: 'imported_at' }) importedAt!: Date;
  @Column('text') actor!: string;
  @Column('text', { name: 'file_names', array: true }) fileNames!: string[];
  @Column('bigint', { name: 'rows_added' }) rowsAdded!: number;
  @Column('bigint', { name: 'rows_repeated' }) rowsRepeated!: number;
  @Column('bigint', { name: 'rows_rejected' }) rowsRejected!: number;
  @Column('text') reports!: string;
  @Column('timestamptz', { name: 'undone_at', nullable: true }) undoneAt!: Date | null;
  @Column('text', { name: 'undone_by', nullable: true }) undoneBy!: string | null;
  /** A full snapshot retires what it lacks. */
  @Column('boolean', { name: 'is_full' }) full!: boolean;
  @Column('json', { nullable: true }) missing!: Missing | null;
}

@Entity('files')
export class FileEntity {
  @PrimaryGeneratedColumn('identity', { generatedIdentity: 'ALWAYS' }) id!: number;
  @Column('integer', { name: 'source_id' }) sourceId!: number;
  @ManyToOne(() => SourceEntity) @JoinColumn({ name: 'source_id' }) source!: SourceEntity;
  @Column('integer', { name: 'held_by', array: true }) heldBy!: number[];
  @Column('boolean') feed!: boolean;
  @Column('text') name!: string;
  @Column('text') digest!: string;
  @Column('text') reading!: string;
  @Column('integer', { name: 'replaced_by', nullable: true }) replacedBy!: number | null;
  @Column('text', { nullable: true, select: false }) report!: string | null;
  @Column('text') layout!: string;
  @Column('text', { name: 'master_kinds', array: true }) masterKinds!: MasterKind[];
  @Column('text', { array: true }) sites!: string[];
  @Column('text', { array: true }) currencies!: string[];
  @Column('bigint', { name: 'with_id' }) withId!: number;
  @Column('bigint', { name: 'without_id' }) withoutId!: number;
  @Column('integer', { name: 'first_day', nullable: true }) firstDay!: Day | null;
  @Column('integer', { name: 'last_day', nullable: true }) lastDay!: Day | null;
  @Column('integer', { name: 'covers_from', nullable: true }) coversFrom!: Day | null;
  @Column('integer', { name: 'covers_to', nullable: true }) coversTo!: Day | null;
  @Column('boolean') bundled!: boolean;
}

/** For counting and marking. Rows are loaded by COPY, and a line of a sheet with a column per period gives several. */
@Entity('movements')
export class MovementEntity {
  @PrimaryColumn('integer', { name: 'file_id' }) fileId!: number;
  @PrimaryColumn('integer') line!: number;
  @Column('integer', { name: 'source_id' }) sourceId!: number;
  @Column('integer') day!: Day;
  @Column('boolean') repeated!: boolean;
  @Column('text') part!: string;
  @Column('text', { nullable: true }) site!: string | null;
  @Column('text') type!: MovementType;
}

@Entity('master_rows')
export class MasterRowEntity {
  @PrimaryColumn('integer', { name: 'file_id' }) fileId!: number;
  @PrimaryColumn('integer') line!: number;
  /** `idle` names a part whose row in a sheet with a column per period is all zeros. */
  @PrimaryColumn('text') kind!: MasterKind | 'idle';
  @Column('integer', { name: 'source_id' }) sourceId!: number;
  @Column('text', { nullable: true }) part!: string | null;
  @Column('text') subject!: string;
  @Column('text') data!: string;
}

@Entity('settings_layers')
export class SettingsLayerEntity {
  @PrimaryGeneratedColumn('identity', { generatedIdentity: 'ALWAYS' }) id!: number;
  @Column('text') workspace!: string;
  @Column('integer', { name: 'import_number', nullable: true }) importNumber!: number | null;
  @Column('text') kind!: 'edit' | 'file' | 'matrix';
  @Column('text') settings!: string;
}

/** A row that a later import has taken out of the ledger, kept for its undo. */
@Entity('retired_rows')
export class RetiredRowEntity {
  @PrimaryGeneratedColumn('identity', { type: 'bigint' }) id!: number;
  @Column('integer', { name: 'file_id' }) fileId!: number;
  @Column('integer', { name: 'by_import' }) byImport!: number;
}

/** Two files that seem to count the same demand. */
@Entity('file_overlaps')
export class OverlapEntity {
  @PrimaryColumn('integer', { name: 'file_id' }) fileId!: number;
  @PrimaryColumn('integer', { name: 'other_file_id' }) otherFileId!: number;
  @Column('integer') issues!: number;
}

/** What a push came to, kept so that a repeat of it gets the same answer. */
@Entity('pushes')
export class PushEntity {
  @PrimaryColumn('text') workspace!: string;
  @PrimaryColumn('text') key!: string;
  @Column('text') digest!: string;
  @Column('integer') added!: number;
  @Column('integer') repeated!: number;
  @Column('integer', { name: 'import_number' }) importNumber!: number;
  @Column('timestamptz', { name: 'pushed_at' }) pushedAt!: Date;
}

export const LEDGER_ENTITIES = [
  WorkspaceEntity,
  SourceEntity,
  ImportEntity,
  FileEntity,
  MovementEntity,
  MasterRowEntity,
  SettingsLayerEntity,
  RetiredRowEntity,
  OverlapEntity,
  PushEntity,
];
