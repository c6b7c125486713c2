import { PolicyPack } from '@pulumi/policy';
import { stackPolicy } from 'rayfit/pulumi';

// Nodes are not resources of the stack, so the policy is told about them.
const clusterObjects = [
  {
    apiVersion: 'rayfit/v1',
    kind: 'NodePool',
    metadata: { name: 'linux' },
    spec: { labels: { 'kubernetes.io/os': 'linux' }, allocatable: { cpu: 15, memory: '58Gi' }, maxNodes: 4 },
  },
];

new PolicyPack('rayfit', {
  policies: [stackPolicy({ clusterObjects }), stackPolicy({ clusterObjects, severity: 'warning' })],
});
