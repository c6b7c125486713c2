# Frozen: users keep files like this one. Never edit it after a release; add another.
apiVersion: rayfit/v1
kind: NodePool
metadata: { name: cpu }
spec:
  name: general
  provider: gke
  spot: true
  machine: { cpu: 16, memory: 64Gi, ephemeralStorage: 100Gi, pods: 64 }
  maxNodes: 4
---
apiVersion: rayfit/v1
kind: NodePool
metadata: { name: a100 }
spec:
  labels: { pool: a100 }
  taints: [{ key: nvidia.com/gpu, value: present, effect: NoSchedule }]
  allocatable: { cpu: 47, memory: 320Gi, gpus: 4, extendedResources: { example.com/nic: 2 } }
  gpuResource: nvidia.com/gpu
  accelerator: A100
  topology:
    - { label: example.com/rack, size: 2 }
    - { label: kubernetes.io/hostname, size: 3 }
---
apiVersion: rayfit/v1
kind: Demands
metadata: { name: embed, namespace: ml }
spec:
  workload: { kind: RayCluster, name: embed }
  tasks:
    - name: parse
      count: 2
      cpu: 1
      memory: 2Gi
      rayResources: { slot: 1 }
      labelSelector: { tier: 'in(gold,silver)' }
      fallbacks: [{ labelSelector: {} }]
  actors:
    - { name: encoder, count: 6, gpus: 1, accelerator: A100, tolerations: [{ key: gpu, values: ['true'] }] }
  placementGroups:
    - name: shuffle
      count: 1
      strategy: STRICT_SPREAD
      tolerations: [{ key: gpu }]
      bundles: [{ cpu: 2, count: 2, labelSelector: { tier: '!bronze' } }]
  sharedObjects: [{ name: weights, size: 1Gi }]
---
apiVersion: ray.io/v1
kind: RayCluster
metadata: { name: embed, namespace: ml }
spec:
  rayVersion: 2.56.0
  enableInTreeAutoscaling: true
  autoscalerOptions: { version: v2 }
  headGroupSpec:
    resources: { CPU: '4', slot: '2' }
    template:
      spec:
        nodeSelector: { cloud.google.com/gke-nodepool: general, cloud.google.com/gke-spot: 'true' }
        containers:
          - { name: ray-head, image: 'rayproject/ray:2.56.0', resources: { limits: { cpu: '4', memory: 16Gi } } }
  workerGroupSpecs:
    - groupName: gpu
      minReplicas: 1
      maxReplicas: 4
      labels: { taint.rayfit/gpu: 'true' }
      resources: { 'accelerator_type:A100': '1' }
      template:
        spec:
          nodeSelector: { pool: a100 }
          tolerations: [{ key: nvidia.com/gpu, operator: Exists }]
          containers:
            - name: ray-worker
              image: rayproject/ray:2.56.0-gpu
              resources: { limits: { cpu: '16', memory: 64Gi, nvidia.com/gpu: '4', example.com/nic: '1' } }
