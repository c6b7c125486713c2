import type { JobSetSpec } from '../../../imports/types';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { dnsSubdomainFault } from '../../model/names';
import { mountsVolume } from '../../readers/neighbours/template';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { repeated } from './checks';
import { jobSet, replicatedJob } from './examples';
import { each, jobSetsOf, replicatedJobsOf } from './views';

const LONGEST_CLAIM = 63;

export const invalidSharedClaim = defineRule({
  id: 'invalid-shared-claim',
  severity: 'error',
  stage: 'object',
  summary: "A JobSet's volume claim template is repeated, unused, or clashes with a volume.",
  explanation: `JobSet makes one claim, \`<template>-<set>\`, for each template, and adds the volume to the pods that
mount it by the template's name. The webhook refuses a name that is malformed or repeated, that no container mounts,
that a pod's own volume has, or that gives a claim name of over 63 characters.`,
  example: () => {
    const objects = (volumeMounts: object[]): object[] => [
      jobSet([replicatedJob('workers', { template: { container: { volumeMounts } } })], {
        spec: {
          volumeClaimPolicies: [
            {
              templates: [
                {
                  metadata: { name: 'data' },
                  spec: { accessModes: ['ReadWriteMany'], resources: { requests: { storage: '1Gi' } } },
                },
              ],
            },
          ],
        },
      }),
    ];
    return { bad: objects([]), good: objects([{ name: 'data', mountPath: '/data' }]) };
  },
  check: each(jobSetsOf, function* (spec) {
    const names = spec
      .get('volumeClaimPolicies')
      .items()
      .flatMap((policy) => policy.get('templates').items())
      .map((template) => template.get('metadata').get('name'));
    for (const at of repeated(names))
      yield { at, message: `two claim templates are named \`${at.value}\``, help: 'rename one' };
    for (const at of names) yield* claimFaults(at, spec);
  }),
});

function claimFaults(at: Field<string | undefined>, spec: Field<JobSetSpec>): Finding[] {
  const name = at.value ?? '';
  const problem = dnsSubdomainFault(name);
  if (problem) return fault(at, `the claim template's name \`${name}\` ${problem}`, 'rename it');
  const claim = `${name}-${spec.manifest.name}`;
  const pods = replicatedJobsOf(spec).map((replicated) =>
    replicated.get('template').get('spec').get('template').get('spec'),
  );
  const twin = pods.flatMap((pod) => pod.get('volumes').items()).find(({ value }) => value.name === name);
  return [
    ...fault(
      claim.length > LONGEST_CLAIM && at,
      `the claim name \`${claim}\` has over ${LONGEST_CLAIM} characters`,
      'shorten the name of the template or of the JobSet',
    ),
    ...fault(
      twin?.get('name'),
      `the volume \`${name}\` has the name of a claim template`,
      'remove the volume: JobSet adds it',
    ),
    ...fault(
      !pods.some(({ value }) => mountsVolume(value, name)) && at,
      `no container mounts the claim \`${name}\``,
      'add it to `volumeMounts`, or remove the template',
    ),
  ];
}
