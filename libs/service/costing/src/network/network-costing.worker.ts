import { auditPlan, type Evaluated, evaluatePlan, type PlanToCost } from '@sparewise/engine-repairable';
import { pack, type Packed, unpack } from '@sparewise/platform-runtime';

export function costNetworkPlan({ plan, recheck }: { plan: Packed<PlanToCost>; recheck: boolean }): Packed<Evaluated> {
  const { network, options, decisions } = unpack(plan);
  return pack((recheck ? auditPlan : evaluatePlan)(network, options, decisions));
}
