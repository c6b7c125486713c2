# Frozen: users keep files like this one. Never edit it after a release; add another.
kuberayVersion: '1.6'
featureGates: { RayCronJob: true }
extendedResourceToleration: true
partialInventory: true
rules: { duplicate-object: error, unknown-field: warning, memory-heavy-worker: off }
suppressions:
  - { rule: oversized-worker, kind: RayCluster, name: embed, namespace: ml, reason: the nodes are large }
customRules: [./owner-rule.cjs]
