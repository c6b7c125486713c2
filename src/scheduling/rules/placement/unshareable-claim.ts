import { inventoryOf } from '../../inventory';
import { onceResumed } from '../../kubernetes/placement';
import { isOnAnotherCluster } from '../../kubernetes/whereabouts';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { entryOf, HOSTNAME_LABEL } from '../../model/labels';
import { groupBy } from '../../model/memoize';
import type { PodSet, Workload } from '../../model/workload';
import { workloadsOf } from '../../readers';
import type { Scope } from '../../scope';
import { object, rayCluster } from '../examples';
import { defineRule } from '../rule';

/** The access modes of each claim, by `namespace/name`. */
type Claims = ReadonlyMap<string, Field>;

interface Use {
  readonly podSet: PodSet;
  readonly claimName: Field<string>;
}

function objects(mode: string): object[] {
  const pod = { volumes: [{ name: 'data', persistentVolumeClaim: { claimName: 'data' } }] };
  const spec = { accessModes: [mode], resources: { requests: { storage: '100Gi' } } };
  return [object('v1', 'PersistentVolumeClaim', 'data', { spec }), rayCluster({ head: { pod }, workers: { pod } })];
}

export const unshareableClaim = defineRule({
  id: 'unshareable-claim',
  severity: 'error',
  stage: 'placement',
  summary: 'Several pods use a claim that only one pod, or one node, can have.',
  explanation: `With \`ReadWriteOncePod\`, every pod but the first stays Pending with \`node has pod using
PersistentVolumeClaim with the same name and ReadWriteOncePod access mode\`.

With \`ReadWriteOnce\`, the scheduler does not keep the pods together, and those on a second node stay in
\`ContainerCreating\` with \`Multi-Attach error\`. That is a warning, since some drivers allow it. A claim that is not in
view is not judged.`,
  example: () => ({ bad: objects('ReadWriteOncePod'), good: objects('ReadWriteMany') }),
  check(scope) {
    const claims: Claims = new Map(
      scope.inspections
        .filter(({ manifest }) => manifest.kind === 'PersistentVolumeClaim' && manifest.apiVersion === 'v1')
        .map(({ manifest: { namespace, name, root } }) => [`${namespace}/${name}`, root.at('spec', 'accessModes')]),
    );
    if (claims.size === 0) return [];
    return workloadsOf(scope)
      .filter((workload) => !isOnAnotherCluster(workload))
      .flatMap((workload) => {
        const findings = (workload.phases ?? [workload.podSets]).flatMap((phase) =>
          [...groupBy(phase.flatMap(usesOf), ({ claimName }) => claimName.value).values()].flatMap((uses) =>
            conflicts(uses, workload, claims, scope),
          ),
        );
        return findings.slice(0, 1).map((finding) => onceResumed(finding, workload, scope));
      });
  },
});

function usesOf(podSet: PodSet): Use[] {
  const volumes = podSet.template.get('spec').get('volumes').items();
  const names = volumes.flatMap((volume) => volume.get('persistentVolumeClaim').get('claimName').present() ?? []);
  return [...new Map(names.map((claimName) => [claimName.value, { podSet, claimName }])).values()];
}

function conflicts(uses: readonly [Use, ...Use[]], workload: Workload, claims: Claims, scope: Scope): Finding[] {
  const { claimName: at } = uses.at(-1) ?? uses[0];
  const modes = claims.get(`${workload.manifest.namespace}/${at.value}`);
  const pods = uses.reduce((sum, { podSet }) => sum + podSet.count * workload.copies, 0);
  if (pods < 2 || !Array.isArray(modes?.value) || modes.value.length !== 1) return [];
  const [mode] = modes.value as unknown[];
  const isPerNode = mode === 'ReadWriteOnce';
  if (isPerNode ? mayShareOneNode(uses, scope) : mode !== 'ReadWriteOncePod') return [];
  return [
    {
      at,
      message: `${pods} pods use the claim \`${at.value}\`, which only one ${isPerNode ? 'node' : 'pod'} can have`,
      notes: [{ text: `its access mode is \`${String(mode)}\``, at: modes }],
      help: 'use a `ReadWriteMany` claim, or an `ephemeral` volume, which gives each pod a claim of its own',
      unproven: isPerNode,
    },
  ];
}

/** Whether the cluster has one node, or the user has taken some care over where the pods go. */
function mayShareOneNode(uses: readonly Use[], scope: Scope): boolean {
  const inventory = inventoryOf(scope);
  if (inventory.known && inventory.groups.reduce((sum, { count }) => sum + count, 0) <= 1) return true;
  return uses.some(({ podSet }) => {
    const { nodeName, nodeSelector, affinity } = podSet.template.value.spec ?? {};
    return (nodeName ?? entryOf(nodeSelector, HOSTNAME_LABEL) ?? affinity?.podAffinity) !== undefined;
  });
}
