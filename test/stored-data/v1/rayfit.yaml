# Frozen: users keep files like this one. Never edit it after a release; add another.
version: 1
namespace: ml
options:
  kuberayVersion: '1.7'
  featureGates: { RayCronJob: true }
  extendedResourceToleration: false
  partialInventory: false
  rules: { duplicate-object: error, memory-heavy-worker: off }
suppressions:
  - { rule: oversized-worker, reason: the nodes are large }

pools:
  - name: cpu
    provider: gke
    machine: { cpu: 32, memory: 128Gi, ephemeralStorage: 200Gi, pods: 64 }
    spot: true
    maxNodes: 40
    flavorName: general
  - name: a100
    labels: { pool: a100 }
    taints: [{ key: nvidia.com/gpu, value: present, effect: NoSchedule }]
    allocatable: { cpu: 47, memory: 320Gi, gpus: 4, extendedResources: { example.com/nic: 2 } }
    accelerator: A100
    topology:
      - { label: example.com/rack, size: 4 }
      - { label: kubernetes.io/hostname, size: 4 }
  - name: mi300
    taints: [{ key: amd.com/gpu, effect: NoSchedule }]
    allocatable: { cpu: 90, memory: 700Gi, gpus: 8 }
    gpuResource: amd.com/gpu
    maxNodes: 2
    karpenter:
      nodeClassRef: { group: karpenter.k8s.aws, kind: EC2NodeClass, name: default }
      instanceTypes: [large]
      requirements: [{ key: kubernetes.io/arch, operator: In, values: [amd64] }]
      spec: { disruption: { consolidateAfter: 10m } }

computeTemplates:
  - { name: gpu-host, pool: a100, gpus: 4, cpu: 40, memoryPerCpu: 6Gi, extendedResources: { example.com/nic: 1 } }

queues:
  - name: research
    clusterQueueName: ml-research
    namespaces: [ml, vision]
    cohort: shared
    pools:
      - cpu
      - { pool: a100, quota: { nodes: 8 }, borrowingLimit: { gpus: 8 }, lendingLimit: { nodes: 2 } }
    preemption: { withinClusterQueue: LowerPriority, reclaimWithinCohort: Any }
    queueingStrategy: StrictFIFO
    priorityClasses: { deadline: 1000 }
    labels: { team: research }
    annotations: { example.com/owner: research }
    spec: { stopPolicy: None }
  - { name: central, external: true }

workloads:
  - name: lab
    namespace: lab
    rayVersion: 2.56.0
    pythonVersion: '3.12'
    labels: { team: research }
    annotations: { example.com/owner: research }
    suspend: false
    upgradeStrategy: Recreate
    imagePullPolicy: IfNotPresent
    imagePullSecrets: [registry]
    env:
      LOG_LEVEL: info
      API_KEY: { valueFrom: { secretKeyRef: { name: api, key: key } } }
    envFrom: [{ configMapRef: { name: settings } }]
    volumes: [{ volume: { name: scratch, emptyDir: {} }, mountPath: /scratch, readOnly: false }]
    tokenAuth: { secret: lab-token }
    createServiceAccount: { annotations: { example.com/role: lab } }
    beforeStart: [[pip, install, pyarrow]]
    afterReady: [python /app/warm_up.py]
    autoscaler: { idleTimeoutSeconds: 300, upscalingMode: Conservative, cpu: 1, memory: 1Gi }
    faultTolerance: { secret: redis, secretKey: pass, redis: { pool: cpu, storage: 4Gi, storageClassName: fast } }
    checkpoints: { size: 200Gi, storageClassName: shared, mountPath: /checkpoints }
    dashboardIngress: { host: ray.example.com, className: nginx, tlsSecret: ray-tls }
    podMonitors: { labels: { release: prometheus }, intervalSeconds: 30 }
    grafana:
      url: http://grafana.monitoring
      prometheusUrl: http://prometheus.monitoring:9090
      browserUrl: https://grafana.example.com
      dataSource: metrics
      orgId: 2
    networkPolicy:
      operator: { namespace: kuberay }
      prometheus: { namespace: monitoring, podLabels: { app: prometheus } }
      allow: [{ namespace: ingress-nginx, ports: [dashboard] }, { cidr: 10.0.0.0/16, ports: [8888] }]
    resourceQuota: true
    mlflow: { pool: cpu, storage: 50Gi, allowedHosts: [mlflow.example.com] }
    rayTolerations: { training: [{ key: gpu, values: ['true'] }] }
    demands:
      tasks: [{ name: parse, count: 4, cpu: 1, memory: 2Gi, rayResources: { slot: 1 }, labelSelector: { tier: spot } }]
      actors: [{ name: encoder, gpus: 1, accelerator: A100, tolerations: [{ key: gpu }] }]
      placementGroups: [{ name: shuffle, strategy: STRICT_SPREAD, bundles: [{ cpu: 2, count: 2 }] }]
      sharedObjects: [{ name: weights, size: 1Gi }]
    head:
      pool: cpu
      cpu: 2
      memory: 8Gi
      jupyter: { secret: login, secretKey: jupyter, version: 4.5.11, cpu: 1, memory: 4Gi }
      codeServer: { secret: login, sourceImage: example.com/code-server:4 }
      ssh: { secret: login }
    workerGroups:
      - name: cpu
        pool: cpu
        cpu: 8
        memory: 32Gi
        ephemeralStorage: 60Gi
        replicas: { min: 1, max: 4 }
        idleTimeoutSeconds: 60
        objectStoreMemory: 8Gi
        sharedMemory: 10Gi
        spill: { size: 50Gi }
        rayLabels: { tier: spot }
        rayResources: { slot: 4 }
        rayStartParams: { min-worker-port: 20000, max-worker-port: 29999 }
        labels: { role: cpu }
        annotations: { example.com/scrape: 'true' }
        nodeSelector: { kubernetes.io/os: linux }
        tolerations: [{ key: example.com/maintenance, operator: Exists }]
        podTemplate: { spec: { terminationGracePeriodSeconds: 120 } }
      - { name: gpu, compute: gpu-host, replicas: { max: 2 }, rayTaints: { gpu: 'true' } }
    spec: { headServiceAnnotations: { example.com/owner: research } }

  - { name: report, kind: RayJob, namespace: lab, cluster: lab, entrypoint: python report.py, submissionMode: HTTPMode }

  - name: train
    kind: RayJob
    queue: research
    priorityClass: deadline
    image: example.com/train:1
    serviceAccount: trainer
    entrypoint: [python, train.py, --name, first try]
    entrypointResources: { cpu: 1 }
    runtimeEnv: { workingDir: 's3://models/code.zip', pip: [torch], envVars: { SEED: '1' } }
    jobMetadata: { owner: research }
    submitter: { cpu: 1, backoffLimit: 1 }
    activeDeadlineSeconds: 3600
    preRunningDeadlineSeconds: 600
    backoffLimit: 1
    shutdownAfterJobFinishes: true
    ttlSecondsAfterFinished: 60
    head: { pool: cpu }
    workerGroups:
      - name: gpu
        compute: gpu-host
        replicas: 2
        numOfHosts: 2
        topology: { preferred: example.com/rack, slices: { level: example.com/rack } }
    suppressions: [{ rule: cpu-pod-on-gpu-node, reason: accepted }]

  - name: chat
    kind: RayService
    preset: small
    head: { pool: cpu }
    upgradeStrategy: NewCluster
    rayClusterDeletionDelaySeconds: 120
    excludeHeadPodFromServeSvc: true
    mlflow: https://mlflow.example.com
    faultTolerance: { secret: redis, address: 'redis.example.com:6379', username: ray }
    serveConfig: { proxy_location: EveryNode }
    applications:
      - name: chat
        importPath: chat:app
        routePrefix: /chat
        args: { model: small }
        runtimeEnv: { pyModules: ['s3://models/lib.zip'], uv: [httpx] }
        deployments:
          - name: Model
            cpu: 1
            memory: 1Gi
            replicas: { min: 1, max: 4 }
            targetOngoingRequests: 2
            maxOngoingRequests: 8
            maxReplicasPerNode: 1
            userConfig: { temperature: 0.5 }

  - name: retrain
    kind: RayCronJob
    schedule: 0 2 * * *
    timeZone: Europe/Paris
    entrypoint: python retrain.py
    checkpoints: { claim: models }
    deletionRules: [{ policy: DeleteSelf, condition: { jobStatus: SUCCEEDED, ttlSeconds: 600 } }]
    head: { pool: cpu, runsTasks: true }

  - { name: minimal, queue: central }
