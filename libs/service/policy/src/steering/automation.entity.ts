import type { ApprovalRule } from '@sparewise/contracts';
import { Column, Entity, PrimaryColumn, PrimaryGeneratedColumn } from 'typeorm';
import type { Interval } from './next-run';

@Entity('approval_rules')
export class ApprovalRulesRow {
  @PrimaryColumn('text') workspace!: string;
  @Column('jsonb') rules!: ApprovalRule[];
}

@Entity('schedules')
export class ScheduleRow {
  @PrimaryGeneratedColumn('identity') id!: number;
  @Column('text') workspace!: string;
  @Column('text') every!: Interval;
  @Column('timestamptz', { name: 'first_run_at' }) firstRunAt!: Date;
  @Column('timestamptz', { name: 'next_run_at' }) nextRunAt!: Date;
  @Column('text') label!: string;
  @Column('jsonb') settings!: object;
  @Column('text', { name: 'created_by' }) createdBy!: string;
}
