# Two node pools, a queue over both, and a training job that waits its turn in it.
namespace: ml

pools:
  - name: cpu
    labels: { pool: cpu }
    allocatable: { cpu: 15, memory: 58Gi }
    maxNodes: 4
  - name: a100
    labels: { pool: a100 }
    taints: [{ key: nvidia.com/gpu, value: present, effect: NoSchedule }]
    allocatable: { cpu: 47, memory: 320Gi, gpus: 4 }
    accelerator: A100
    maxNodes: 8

computeTemplates:
  - name: whole-a100-node
    pool: a100
    gpus: 4
    cpu: 40
    memory: 256Gi

queues:
  - name: research
    pools:
      - cpu
      - { pool: a100, quota: { nodes: 4 } }

workloads:
  - name: train
    kind: RayJob
    rayVersion: 2.56.0
    queue: research
    entrypoint: python train.py --epochs 10
    head: { pool: cpu }
    workerGroups:
      - name: gpu
        compute: whole-a100-node
        replicas: 2
