import fc from 'fast-check';
import { PLACEMENT_STRATEGIES, type RaySelector } from '../../../src/scheduling/model/demands';
import type { Request } from '../../../src/scheduling/ray/autoscaler/request';
import type { Problem } from '../../../src/scheduling/ray/autoscaler/schedule';
import type { GroupParts } from '../../../src/scheduling/rules/examples';

const GI = 2 ** 30;

/** A map in which each key has one of its values, or is left out where that is undefined. */
function choices<Value>(options: Record<string, (Value | undefined)[]>): fc.Arbitrary<Record<string, Value>> {
  const entries = Object.entries(options).map(([key, values]) =>
    fc.constantFrom(...values).map((value) => [key, value]),
  );
  return fc.tuple(...entries).map((all) => Object.fromEntries(all.filter(([, value]) => value !== undefined)));
}

const none = undefined;
const asMap = (amounts: Record<string, number>): Map<string, number> => new Map(Object.entries(amounts));

const group = fc.record({
  resources: choices({
    CPU: [0, 1, 2, 4, 4, 8, 16],
    GPU: [none, none, 1, 4],
    memory: [4 * GI, 16 * GI],
    slot: [none, 2],
  }).map(asMap),
  labels: choices({ tier: [none, 'a', 'b', 'c'], zone: [none, 'x'] }),
  running: fc.constantFrom(0, 0, 1, 3),
  room: fc.constantFrom(0, 1, 4, 50, 50),
  priority: fc.constantFrom(0, 0, 1),
  isTwinned: fc.boolean(),
});

const selector = choices({ tier: [none, 'a', '!a', 'in(a,b)', '!in(b,c)'], zone: [none, none, none, 'x', '!x'] });

function request(counts: number[], selectors: fc.Arbitrary<RaySelector[]>): fc.Arbitrary<Request> {
  return fc.record({
    amounts: choices({
      CPU: [0.1, 0.3, 1, 1, 2, 4],
      GPU: [none, none, none, 0.5, 1],
      memory: [none, none, GI, 3 * GI],
      slot: [none, none, none, none, 1],
    }).map(asMap),
    selectors: fc.oneof(fc.constant([]), selectors),
    count: fc.constantFrom(...counts),
  });
}

const gang = fc.record({
  strategy: fc.constantFrom(...PLACEMENT_STRATEGIES),
  bundles: fc.array(request([1, 1, 2, 3], fc.tuple(selector)), { minLength: 1, maxLength: 3 }),
  count: fc.constantFrom(1, 1, 3),
});

/** Some groups have a twin, since only identical groups tie. */
export const problem: fc.Arbitrary<Problem> = fc.record({
  groups: fc.array(group, { minLength: 1, maxLength: 4 }).map((groups) =>
    groups
      .flatMap((each) => (each.isTwinned ? [each, each] : [each]))
      .map(({ running, room, isTwinned, ...type }, index) => ({
        running,
        type: { ...type, name: `g${index}`, min: 0, max: running + room },
      })),
  ),
  gangs: fc.array(gang, { maxLength: 3 }),
  requests: fc.array(request([1, 3, 10, 40], fc.array(selector, { minLength: 1, maxLength: 3 })), { maxLength: 4 }),
});

const container = choices({
  cpu: [none, '500m', '2'],
  memory: [none, '1Gi', '1500M'],
  'nvidia.com/gpu': [none, none, '0', '2'],
  'nvidia.com/mig-1g.10gb': [none, none, '1'],
  'google.com/tpu': [none, none, '4'],
});

export const workerGroup: fc.Arbitrary<GroupParts> = fc.record({
  container: fc.record({ resources: fc.record({ limits: container, requests: container }) }),
  limits: fc.constant({ cpu: none, memory: none }),
  pod: fc.record({
    nodeSelector: choices({
      'cloud.google.com/gke-tpu-topology': [none, '2x2', '2x2x4'],
      'cloud.google.com/gke-tpu-accelerator': ['tpu-v4-podslice', 'tpu-v6e-slice', 'tpu7x', 'other'],
    }),
  }),
  group: fc.oneof(
    fc.record({
      resources: choices({
        CPU: [none, '1500m'],
        cpu: [none, '2'],
        GPU: [none, '1'],
        TPU: [none, '8'],
        memory: [none, '1Gi'],
        slot: [none, '0.5', '3K', '2', 'two'],
      }),
    }),
    fc.record({
      rayStartParams: choices({
        'num-cpus': [none, none, '0', ' 4', '1_0', '$CPUS'],
        'num-gpus': [none, '1'],
        memory: [none, none, none, '1000', '1Gi'],
        resources: [none, `'{"a": 1}'`, '"{\\"TPU\\": 2}"', `'{"a1.b": 1}'`, `'{"a": 1.0}'`, '{"a": 1}'],
      }),
    }),
  ),
});
