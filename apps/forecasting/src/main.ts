import { runService } from '@sparewise/platform-daemon';
import { forecastingService } from '@sparewise/service-forecasting';

await runService(forecastingService);
