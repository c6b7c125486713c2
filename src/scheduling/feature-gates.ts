/** On, off, or on from this KubeRay version. */
type Default = boolean | `${number}.${number}`;

/** The feature gates that change a verdict, with their upstream defaults. */
export const FEATURE_GATES = {
  // KubeRay
  GCSFaultToleranceEmbeddedStorage: false,
  RayClusterHistoryServer: false,
  RayClusterMTLS: false,
  RayClusterNetworkPolicy: false,
  RayCronJob: false,
  RayJobDeletionPolicy: '1.6',
  RayMultiHostIndexing: '1.6',
  RayServiceIncrementalUpgrade: '1.7',

  // Kueue
  ElasticJobsViaWorkloadSlices: true,
  PartialAdmission: true,
  TASMultiLayerTopology: true,
  TASProfileMixed: true,
  TopologyAwareScheduling: true,

  // JobSet
  InPlaceRestart: false,
  RestartJob: false,

  // Kubernetes
  TaintTolerationComparisonOperators: false,
} as const satisfies Record<string, Default>;

export type FeatureGate = keyof typeof FEATURE_GATES;
