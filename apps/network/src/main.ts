import { runService } from '@sparewise/platform-daemon';
import { networkService } from '@sparewise/service-network';

void runService(networkService);
