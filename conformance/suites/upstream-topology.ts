import type { Suite } from '../rig/suite';
import { compareAdmission } from './upstream/admission';
import { nodeScenario } from './upstream/topologies';

export const run: Suite = (context) =>
  compareAdmission(context.tally('topology assignment on listed nodes'), nodeScenario);
