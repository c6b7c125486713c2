import type { Suite } from '../rig/suite';
import { compareAdmission } from './upstream/admission';
import { flavorScenario } from './upstream/flavors';

export const run: Suite = (context) => compareAdmission(context.tally('flavor assignment'), flavorScenario);
