import { runService } from '@sparewise/platform-daemon';
import { gatewayService } from '@sparewise/service-gateway';

void runService(gatewayService);
