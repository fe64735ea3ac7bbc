import { Module } from '@nestjs/common';
import { SeriesService } from './series.service';

/** Forecasts for callers who bring their own series, outside any review. */
@Module({ providers: [SeriesService] })
export class SeriesModule {}
