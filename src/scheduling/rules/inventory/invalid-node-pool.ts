import { hasUnresolvedShape, leafDomains, poolAllocatable, poolLabels } from '../../inventory/pool';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { HOSTNAME_LABEL } from '../../model/labels';
import { labelKeyFault, labelValueFault } from '../../model/names';
import type { NodePoolSpec } from '../../model/node-pool';
import { formatQuantity } from '../../model/quantity';
import { isExtendedResource } from '../../model/resources';
import { pool } from '../examples';
import { defineRule } from '../rule';

type Spec = Field<NodePoolSpec>;

export const invalidNodePool = defineRule({
  id: 'invalid-node-pool',
  severity: 'error',
  stage: 'object',
  summary: 'A node pool is described in a way that no nodes could match.',
  explanation: `Every selector, toleration and quota derives from the pools, so placement is not judged while one is
incomplete or contradicts itself. A pool needs \`labels\` or a \`provider\`, so that pods can select it, and one size:
\`allocatable\` as \`kubectl describe node\` shows it, or a \`machine\` from which the provider's reservation is taken.`,
  example: () => ({ bad: [pool('cpu', { labels: undefined })], good: [pool('cpu')] }),
  *check(scope) {
    for (const { root } of scope.all('NodePool')) {
      const spec = root.get('spec');
      if (hasUnresolvedShape(spec.value)) continue;
      yield* [...identityFaults(spec), ...syntaxFaults(spec), ...sizeFaults(spec), ...topologyFaults(spec)];
    }
  },
});

function* identityFaults(spec: Spec): Iterable<Finding> {
  const { name } = spec.manifest;
  if (Object.keys(poolLabels(name, spec.value)).length === 0) {
    yield {
      at: spec.get('labels'),
      message: `pool \`${name}\` has no label that pods could select it by`,
      help: 'give `labels` that its nodes really have, or a `provider`, which labels them with the name of the pool',
    };
  }
}

function* syntaxFaults(spec: Spec): Iterable<Finding> {
  const labels = Object.entries(poolLabels(spec.manifest.name, spec.value));
  const pairs = [
    ...labels.map(([key, value]) => ({ at: spec.get('labels').at(key), what: 'label', key, value })),
    ...spec
      .get('taints')
      .items()
      .map((at) => ({ at, what: 'taint', key: at.value.key, value: at.value.value ?? '' })),
    ...spec
      .get('topology')
      .items()
      .map((at) => ({ at, what: 'topology label', key: at.value.label, value: '' })),
  ];
  for (const { at, what, key, value } of pairs) {
    const [keyFault, valueFault] = [labelKeyFault(key), labelValueFault(value)];
    const help = 'copy it from a real node: `kubectl get node NAME -o yaml`';
    if (keyFault) yield { at, message: `the ${what} key \`${key}\` ${keyFault}`, help };
    else if (valueFault) yield { at, message: `the ${what} value \`${value}\` ${valueFault}`, help };
  }
}

function* sizeFaults(spec: Spec): Iterable<Finding> {
  const { allocatable, machine, provider, gpuResource } = spec.value;
  const pool = `pool \`${spec.manifest.name}\``;
  const size = spec.get(allocatable ? 'allocatable' : 'machine');
  if ((allocatable === undefined) === (machine === undefined)) {
    const message = allocatable ? `${pool} has both \`allocatable\` and \`machine\`` : `${pool} has no size`;
    yield { at: size, message, help: 'give either `allocatable`, or `machine` with a `provider`' };
    return;
  }
  if (machine && provider === undefined) {
    const message = `${pool} has a \`machine\` size but no \`provider\`, so what the system reserves is not known`;
    yield { at: size, message, help: 'add `provider`, or give `allocatable` in place of `machine`' };
  }
  if (gpuResource !== undefined && !isExtendedResource(gpuResource)) {
    const message = `\`${gpuResource}\` is not the name of a device resource`;
    yield { at: spec.get('gpuResource'), message, help: 'use the name that nodes list, such as `amd.com/gpu`' };
  }
  for (const [resource, amount] of poolAllocatable(spec.value)) {
    if (amount > 0n || (amount === 0n && resource !== 'cpu' && resource !== 'memory')) continue;
    const message = `the nodes of ${pool} would offer ${formatQuantity(amount, resource)} of \`${resource}\``;
    yield { at: size, message, help: 'give the size of one node, with units: `{ cpu: 8, memory: 32Gi }`' };
  }
}

function* topologyFaults(spec: Spec): Iterable<Finding> {
  const { topology = [], maxNodes } = spec.value;
  for (const [depth, at] of spec.get('topology').items().entries()) {
    const { label } = at.value;
    if (topology.findIndex((level) => level.label === label) < depth) {
      yield { at, message: `the topology level \`${label}\` is listed twice`, help: 'list each level once' };
    } else if (label === HOSTNAME_LABEL && depth < topology.length - 1) {
      yield { at, message: `\`${label}\` is not the last topology level`, help: 'list the levels from coarse to fine' };
    }
  }
  if (topology.length === 0 || maxNodes === undefined) return;

  const leaves = leafDomains(spec.value);
  const endsInHosts = topology.at(-1)?.label === HOSTNAME_LABEL;
  if (endsInHosts ? maxNodes === leaves : maxNodes % leaves === 0) return;
  yield {
    at: spec.get('maxNodes'),
    message: `\`maxNodes\` is ${maxNodes}, but the topology has ${leaves} ${endsInHosts ? 'hosts' : 'equal domains'}`,
    help: endsInHosts ? 'leave `maxNodes` out: the topology gives it' : `make it a multiple of ${leaves}`,
  };
}
