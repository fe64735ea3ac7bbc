import { runService } from '@sparewise/platform-daemon';
import { costingService } from '@sparewise/service-costing';

await runService(costingService);
