import { runService } from '@sparewise/platform-daemon';
import { policyService } from '@sparewise/service-policy';

void runService(policyService);
