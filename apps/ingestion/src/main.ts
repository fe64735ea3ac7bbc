import { runService } from '@sparewise/platform-daemon';
import { ingestionService } from '@sparewise/service-ingestion';

void runService(ingestionService);
