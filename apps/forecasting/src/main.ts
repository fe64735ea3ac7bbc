import { runService } from '@sparewise/platform-daemon';
import { forecastingService } from '@sparewise/service-forecasting';

void runService(forecastingService);
