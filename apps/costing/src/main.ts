import { runService } from '@sparewise/platform-daemon';
import { costingService } from '@sparewise/service-costing';

void runService(costingService);
