import type { Suite } from '../rig/suite';
import { compareAdmission } from './upstream/admission';
import { poolScenario } from './upstream/topologies';

export const run: Suite = (context) => compareAdmission(context.tally('topology assignment on a pool'), poolScenario);
