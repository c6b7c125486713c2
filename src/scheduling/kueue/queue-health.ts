// What keeps a ClusterQueue from admitting anything at all.
import type { ClusterQueue } from '../../imports/types';
import type { Field } from '../model/field';
import type { Manifest } from '../model/manifest';
import { didYouMean } from '../model/spelling';
import { listed } from '../model/wording';
import type { Scope } from '../scope';
import { admissionCheckObstacles, usesMultiKueue } from './admission-checks';
import { type Cause, doubtAboutMissing, namesOf, type Obstacle, referenceHelp } from './cause';
import { flavorNamesOf, quotaHolderOf } from './queue-objects';
import { cycleAbove } from './quota-tree';

export function clusterQueueObstacles(queue: Manifest<ClusterQueue>, scope: Scope): Obstacle[] {
  const needsTopologies = scope.target.gateIsOn('TopologyAwareScheduling') && !usesMultiKueue(queue, scope);
  const flavors = flavorNamesOf(quotaHolderOf(queue));
  return [
    ...stopCauses(queue.root.get('spec').get('stopPolicy')),
    ...deletionCauses(queue),
    ...selectorCauses(queue),
    ...flavors.flatMap((flavor) => missingFlavor(flavor, scope) ?? []),
    ...(needsTopologies ? flavors.flatMap(({ value }) => missingTopology(value, scope) ?? []) : []),
    ...admissionCheckObstacles(queue, scope),
    ...cycleCauses(queue, scope),
  ];
}

export function stopCauses(at: Field<string | undefined>): Cause[] {
  if ((at.value ?? 'None') === 'None') return [];
  const message = `${at.manifest.kind} \`${at.manifest.name}\` is stopped by \`stopPolicy: ${at.value}\`, so it admits nothing`;
  return [{ rule: 'stopped-queue', finding: { at, message, help: 'set `stopPolicy: None`, or use another queue' } }];
}

function deletionCauses({ root, name }: Manifest): Cause[] {
  const at = root.at('metadata', 'deletionTimestamp').present();
  const message = `ClusterQueue \`${name}\` is being deleted, so it admits nothing`;
  return at ? [{ rule: 'stopped-queue', finding: { at, message, help: 'create it anew, or use another queue' } }] : [];
}

function selectorCauses({ root, name }: Manifest<ClusterQueue>): Cause[] {
  const at = root.get('spec').get('namespaceSelector');
  if (at.present()) return [];
  const message = `ClusterQueue \`${name}\` has no \`namespaceSelector\`, so it accepts no namespace`;
  const help = 'add `namespaceSelector: {}` to accept every namespace, and see that no tool drops the empty map';
  return [{ rule: 'missing-namespace-selector', finding: { at, message, help } }];
}

function missingFlavor(at: Field<string>, scope: Scope): Obstacle | undefined {
  if (scope.find('ResourceFlavor', at.value)) return undefined;
  return (
    doubtAboutMissing(scope, 'ResourceFlavor', at.value) ?? {
      rule: 'missing-flavor',
      finding: {
        at,
        message: `ClusterQueue \`${at.manifest.name}\` lists the flavor \`${at.value}\`, which has no ResourceFlavor`,
        notes: ['one missing flavor makes the whole queue inactive'],
        help:
          didYouMean(at.value, namesOf(scope, 'ResourceFlavor')) ??
          'add the ResourceFlavor, or take it out of the queue',
      },
    }
  );
}

function missingTopology(flavor: string, scope: Scope): Obstacle | undefined {
  const at = scope.find('ResourceFlavor', flavor)?.root.get('spec').get('topologyName').present();
  if (at === undefined || scope.find('Topology', at.value)) return undefined;
  return (
    doubtAboutMissing(scope, 'Topology', at.value) ?? {
      rule: 'missing-topology',
      finding: {
        at,
        message: `flavor \`${flavor}\` names the Topology \`${at.value}\`, which does not exist`,
        notes: ['every ClusterQueue that lists the flavor is inactive, for all its workloads'],
        help: referenceHelp(at.value, namesOf(scope, 'Topology'), 'add the Topology'),
      },
    }
  );
}

/** The cycle of cohorts above a ClusterQueue or a Cohort, if there is one. */
export function cycleCauses(manifest: Manifest, scope: Scope): Cause[] {
  const cycle = cycleAbove(manifest, scope);
  const [first] = cycle;
  if (first === undefined) return [];
  const finding = {
    at: first.parent,
    message: `cohort \`${first.manifest.name}\` is its own ancestor, so no queue below it admits anything`,
    notes: [`the cycle is made of ${listed(cycle.map(({ manifest: cohort }) => cohort.name))}`],
    help: 'remove `parentName` from the cohort that is meant to be the root',
  };
  return [{ rule: 'cohort-cycle', finding }];
}
