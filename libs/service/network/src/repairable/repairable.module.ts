import { Module } from '@nestjs/common';
import { PlanRuns } from './plan-runs';
import { Planning } from './planning';

/** Plans networks of repairable parts. */
@Module({ providers: [PlanRuns, Planning] })
export class RepairableModule {}
