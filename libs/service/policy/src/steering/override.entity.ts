import type { StockRule } from '@sparewise/domain';
import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';

/** Has either a rule or a yearly demand. */
@Entity('overrides')
export class OverrideRow {
  @PrimaryGeneratedColumn('identity') id!: number;
  @Column('text') workspace!: string;
  @Column('text') part!: string;
  @Column('text') site!: string;
  @Column('jsonb', { nullable: true }) rule!: StockRule | null;
  @Column('float8', { name: 'units_per_year', nullable: true }) unitsPerYear!: number | null;
  @Column('text') reason!: string;
  @Column('date', { name: 'expires_on' }) expiresOn!: string;
  @Column('text', { name: 'set_by' }) setBy!: string;
  @Column('timestamptz', { name: 'set_at' }) setAt!: Date;
}

/** Overrides expire by the calendar in UTC, whatever date a review plans as of. */
export function today(): string {
  return new Date().toISOString().slice(0, 10);
}
