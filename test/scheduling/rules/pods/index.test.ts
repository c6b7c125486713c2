import { avoiding, rayCluster, spreading, type TemplateParts } from '../../../../src/scheduling/rules/examples';
import { groupMember } from '../../../../src/scheduling/rules/workloads/examples';
import { checked, errorRules, errorsOf, findingsOf } from '../../../support/findings';
import { daemonSet, GPU, ZONE } from '../../../support/placement';

const pod = (spec: Record<string, unknown>) => ({ pod: spec });
const container = (fields: Record<string, unknown>) => ({ container: fields });
const annotation = (key: string, value: string) => ({ metadata: { annotations: { [key]: value } } });
const sysctl = (name: string, more: object) => pod({ securityContext: { sysctls: [{ name, value: '1' }] }, ...more });
const init = (fields: object) => pod({ initContainers: [{ name: 'init', image: 'busybox', ...fields }] });
const env = (variable: object) => container({ env: [{ name: 'A', ...variable }] });
const ports = (...list: object[]) => container({ ports: list.map((port) => ({ containerPort: 9000, ...port })) });
const volume = (source: object) => pod({ volumes: [{ name: 'data', ...source }] });
const mount = (...list: object[]) => ({
  ...volume({}),
  ...container({ volumeMounts: list.map((each) => ({ name: 'data', mountPath: '/d', ...each })) }),
});
const probe = (fields: object, key = 'livenessProbe') => container({ [key]: { tcpSocket: { port: 80 }, ...fields } });
const requests = (amounts: object, limits = {}) => ({ ...container({ resources: { requests: amounts } }), limits });
const toleration = (fields: object) => pod({ tolerations: [fields] });
const terms = (...nodeSelectorTerms: object[]) =>
  pod({ affinity: { nodeAffinity: { requiredDuringSchedulingIgnoredDuringExecution: { nodeSelectorTerms } } } });
const expression = (operator: string, ...values: string[]) => ({ matchExpressions: [{ key: 'k', operator, values }] });
const preferred = (weight: number, preference: object) =>
  pod({ affinity: { nodeAffinity: { preferredDuringSchedulingIgnoredDuringExecution: [{ weight, preference }] } } });

/** For each rule, templates that the API server refuses, with the end of the path that the finding points at. */
const REFUSED: Record<string, [TemplateParts, string][]> = {
  'invalid-pod-metadata': [
    [{ metadata: { labels: { 'a b': 'c' } } }, 'labels["a b"]'],
    [{ metadata: { labels: { a: 'x'.repeat(64) } } }, 'labels.a'],
    [{ metadata: { annotations: { 'a/b/c': '' } } }, 'annotations["a/b/c"]'],
    [{ metadata: { annotations: { a: 'x'.repeat(262144) } } }, 'annotations'],
    [annotation('controller.kubernetes.io/pod-deletion-cost', '2147483648'), 'cost"]'],
    [annotation('container.apparmor.security.beta.kubernetes.io/other', 'unconfined'), 'other"]'],
    [annotation('seccomp.security.alpha.kubernetes.io/pod', 'default'), 'pod"]'],
    [
      {
        ...annotation('container.apparmor.security.beta.kubernetes.io/ray', 'unconfined'),
        ...container({ securityContext: { appArmorProfile: { type: 'RuntimeDefault' } } }),
      },
      'ray"]',
    ],
  ],
  'invalid-container': [
    [container({ image: undefined }), 'containers[0].image'],
    [container({ image: 'ray ' }), 'containers[0].image'],
    [container({ imagePullPolicy: 'always' }), 'imagePullPolicy'],
    [container({ restartPolicyRules: [{ action: 'Restart', exitCodes: { operator: 'In' } }] }), 'restartPolicy'],
    [container({ resizePolicy: [{ resourceName: '', restartPolicy: 'NotRequired' }] }), 'resourceName'],
    [init({ name: 'ray' }), 'initContainers[0].name'],
    [init({ name: 'wait-gcs-ready' }), 'initContainers[0].name'],
    [init({ resizePolicy: [{ resourceName: 'cpu', restartPolicy: 'RestartContainer' }] }), 'restartPolicy'],
  ],
  'invalid-container-port': [
    [ports({ name: 'a--b' }), 'name'],
    [ports({ name: 'a' }, { name: 'a', containerPort: 9001 }), 'ports[1].name'],
    [ports({ containerPort: 70000 }), 'containerPort'],
    [ports({ protocol: 'tcp' }), 'protocol'],
    [ports({ hostPort: 1 }, { hostPort: 1, containerPort: 9001 }), 'ports[1]'],
    [{ ...ports({ hostPort: 1 }), ...pod({ hostNetwork: true }) }, 'hostPort'],
    [{ ...ports({ containerPort: 8080 }), ...pod({ hostNetwork: true }) }, 'ports[0]'],
  ],
  'invalid-env': [
    [env({ name: '' }), 'name'],
    [env({ valueFrom: {} }), 'valueFrom'],
    [env({ value: 'x', valueFrom: { fieldRef: { fieldPath: 'metadata.name' } } }), 'valueFrom'],
    [env({ valueFrom: { fieldRef: { fieldPath: 'metadata.labels' } } }), 'fieldPath'],
    [env({ valueFrom: { resourceFieldRef: { resource: `limits.${GPU}` } } }), 'resource'],
    [env({ valueFrom: { resourceFieldRef: { resource: 'limits.cpu', divisor: '1Mi' } } }), 'divisor'],
    [env({ valueFrom: { secretKeyRef: { name: 'My_Secret', key: 'k' } } }), 'secretKeyRef.name'],
    [env({ valueFrom: { configMapKeyRef: { name: 'c', key: 'a/b' } } }), 'key'],
    [env({ valueFrom: { fileKeyRef: { volumeName: 'none', path: 'p', key: 'k' } } }), 'volumeName'],
    [container({ envFrom: [{ secretRef: { name: 'a' }, configMapRef: { name: 'a' } }] }), 'secretRef'],
  ],
  'invalid-volume': [
    [volume({ name: 'My.Data' }), 'name'],
    [volume({ emptyDir: {}, hostPath: { path: '/a' } }), 'hostPath'],
    [volume({ secret: {} }), 'secretName'],
    [volume({ csi: { driver: 'my driver' } }), 'driver'],
    [volume({ hostPath: { path: '/a', type: 'Dir' } }), 'type'],
    [volume({ nfs: { server: 's', path: 'a' } }), 'path'],
    [volume({ configMap: { name: 'c', items: [{ key: 'k', path: '/etc/k' }] } }), 'path'],
    [volume({ downwardAPI: { items: [{ path: 'ip', fieldRef: { fieldPath: 'status.podIP' } }] } }), 'fieldPath'],
    [
      volume({ projected: { sources: [{ serviceAccountToken: { path: 't', expirationSeconds: 60 } }] } }),
      'expirationSeconds',
    ],
    [
      volume({
        projected: { sources: ['a', 'b'].map((name) => ({ secret: { name, items: [{ key: 'k', path: 'p' }] } })) },
      }),
      'sources[1].secret.items[0].path',
    ],
    [volume({ ephemeral: { volumeClaimTemplate: { spec: { accessModes: ['ReadWriteOnce'] } } } }), 'storage'],
  ],
  'invalid-volume-mount': [
    [mount({ name: 'date' }), 'name'],
    [mount({ subPath: '../a' }), 'subPath'],
    [mount({ subPath: 'a', subPathExpr: 'b' }), 'subPathExpr'],
    [mount({ mountPropagation: 'Bidirectional' }), 'mountPropagation'],
    [mount({ recursiveReadOnly: 'Enabled' }), 'recursiveReadOnly'],
    [{ ...volume({}), ...container({ volumeDevices: [{ name: 'data', devicePath: '/dev/a' }] }) }, 'name'],
  ],
  'invalid-probe': [
    [probe({ exec: { command: ['true'] } }), 'tcpSocket'],
    [probe({ tcpSocket: { port: '80' } }), 'port'],
    [probe({ successThreshold: 2 }), 'successThreshold'],
    [probe({ periodSeconds: -1 }), 'periodSeconds'],
    [probe({ terminationGracePeriodSeconds: 5 }, 'readinessProbe'), 'terminationGracePeriodSeconds'],
    [container({ lifecycle: { preStop: { exec: {} } } }), 'command'],
    [container({ lifecycle: { preStop: { sleep: { seconds: 31 } } } }), 'seconds'],
    [init({ startupProbe: { tcpSocket: { port: 80 } } }), 'startupProbe'],
  ],
  'invalid-security-context': [
    [container({ securityContext: { runAsUser: -1 } }), 'runAsUser'],
    [container({ securityContext: { procMount: 'Unmasked' } }), 'procMount'],
    [pod({ securityContext: { seccompProfile: { type: 'Localhost' } } }), 'localhostProfile'],
    [pod({ securityContext: { fsGroupChangePolicy: 'Never' } }), 'fsGroupChangePolicy'],
    [pod({ hostPID: true, shareProcessNamespace: true }), 'shareProcessNamespace'],
    [sysctl('net.core.somaxconn', { hostNetwork: true }), 'sysctls[0].name'],
    [sysctl('kernel/shmmax', { hostIPC: true }), 'sysctls[0].name'],
    [pod({ securityContext: { seccompProfile: { type: 'Localhost', localhostProfile: '../a' } } }), 'localhostProfile'],
    [pod({ hostIPC: true, hostUsers: false }), 'hostIPC'],
  ],
  'invalid-pod-spec': [
    [pod({ restartPolicy: 'never' }), 'restartPolicy'],
    [pod({ serviceAccountName: 'Ray_SA' }), 'serviceAccountName'],
    [pod({ runtimeClassName: '' }), 'runtimeClassName'],
    [pod({ activeDeadlineSeconds: 0 }), 'activeDeadlineSeconds'],
    [pod({ dnsPolicy: 'None' }), 'nameservers'],
    [pod({ hostAliases: [{ ip: 'head' }] }), 'ip'],
    [pod({ hostAliases: [{ ip: '010.0.0.1' }] }), 'ip'],
    [pod({ hostAliases: [{ ip: '1::2::3' }] }), 'ip'],
    [pod({ hostAliases: [{ ip: '::ffff:1.2.3.4' }] }), 'ip'],
    [pod({ hostnameOverride: `a.${'a'.repeat(63)}` }), 'hostnameOverride'],
    [pod({ resourceClaims: [{ name: 'gpu', resourceClaimName: '' }] }), 'resourceClaimName'],
    [pod({ nodeName: 'n', schedulingGates: [{ name: 'g' }] }), 'nodeName'],
    [pod({ resourceClaims: [{ name: 'gpu' }] }), 'resourceClaims[0]'],
    [pod({ ephemeralContainers: [{ name: 'debug' }] }), 'ephemeralContainers'],
  ],
  'invalid-resources': [
    [{ limits: { gpu: 1 } }, 'limits.gpu'],
    [{ limits: { [`requests.${GPU}`]: 1 } }, '"]'],
    [{ limits: { 'ephemeral-storage': '-1Gi' } }, 'ephemeral-storage'],
    [requests({ cpu: '2' }), 'requests.cpu'],
    [requests({ [GPU]: 1 }), `requests["${GPU}"]`],
    [requests({ [GPU]: 1 }, { [GPU]: 2 }), `requests["${GPU}"]`],
    [{ limits: { 'hugepages-2Mi': '3Mi' } }, 'hugepages-2Mi'],
    [init({ resources: { limits: { 'hugepages-2Mi': '4Mi' } } }), 'hugepages-2Mi'],
    [container({ resources: { claims: [{ name: 'gpu' }] } }), 'claims[0].name'],
    [
      {
        ...container({ resources: { claims: [{ name: 'a', request: 'A' }] } }),
        ...pod({ resourceClaims: [{ name: 'a', resourceClaimName: 'a' }] }),
      },
      'request',
    ],
    [pod({ resources: { limits: { [GPU]: 1 } } }), `spec.resources.limits["${GPU}"]`],
    [pod({ resources: { requests: { cpu: '500m' } } }), 'spec.resources.requests.cpu'],
    [
      { ...requests({ memory: '1Gi' }), ...pod({ resources: { limits: { memory: '2Gi' } } }) },
      'spec.resources.limits.memory',
    ],
  ],
  'invalid-node-selector': [
    [pod({ nodeSelector: { gpu: 'Tesla T4' } }), 'nodeSelector.gpu'],
    [terms(), 'nodeSelectorTerms'],
    [terms(expression('In')), 'values'],
    [terms(expression('Equals', 'a')), 'operator'],
    [terms(expression('Gt', '1', '2')), 'values'],
    [terms(expression('Gt', '-1')), 'values[0]'],
    [terms({ matchFields: [{ key: 'spec.name', operator: 'In', values: ['n'] }] }), 'key'],
    [preferred(0, {}), 'weight'],
  ],
  'invalid-toleration': [
    [toleration({ effect: 'NoSchedule' }), 'tolerations[0]'],
    [toleration({ key: 'a=b' }), 'key'],
    [toleration({ key: 'a', value: '*' }), 'value'],
    [toleration({ key: 'a', effect: 'NO_SCHEDULE' }), 'effect'],
    [toleration({ key: 'a', tolerationSeconds: 5 }), 'tolerationSeconds'],
    [toleration({ key: 'a', operator: 'Gt', value: '1' }), 'operator'],
  ],
  'invalid-pod-affinity': [
    [pod(avoiding(ZONE, { labelSelector: expression('Gt', '1') })), 'operator'],
    [pod(avoiding(ZONE, { namespaces: ['A'] })), 'namespaces[0]'],
    [pod(avoiding(ZONE, { matchLabelKeys: ['ray.io/group'] })), 'matchLabelKeys[0]'],
    [pod(avoiding(ZONE, { labelSelector: undefined, mismatchLabelKeys: ['a'] })), 'mismatchLabelKeys[0]'],
  ],
  'invalid-spread-constraint': [
    [pod(spreading('')), 'topologyKey'],
    [pod(spreading(ZONE, { whenUnsatisfiable: 'Never' })), 'whenUnsatisfiable'],
    [pod(spreading(ZONE, { minDomains: 0 })), 'minDomains'],
    [pod(spreading(ZONE, { minDomains: 2, whenUnsatisfiable: 'ScheduleAnyway' })), 'minDomains'],
  ],
  'runtime-class-conflict': [[pod({ overhead: { cpu: '1' } }), 'overhead']],
};

function expectOneError(objects: object[], rule: string, path: string) {
  expect(errorsOf(objects).map((error) => [error.rule, error.path.slice(-path.length)])).toEqual([[rule, path]]);
}

describe.each(Object.entries(REFUSED))('%s', (rule, cases) => {
  test.each(cases.map(([workers, path]) => ({ workers, path })))('refuses $path, case $#', ({ workers, path }) => {
    expectOneError([rayCluster({ workers })], rule, path);
  });
});

test.each<[string, TemplateParts]>([
  ['a volume with no source', mount({})],
  ['a variable with spaces and digits', env({ name: '1 a.b' })],
  [
    'an empty value beside a source',
    env({ value: '', valueFrom: { fieldRef: { fieldPath: "metadata.labels['ray.io/group']" } } }),
  ],
  ['an annotation key in capitals', { metadata: { annotations: { 'Example.com/A': 'free text' } } }],
  [
    'a probe on a sidecar',
    init({ restartPolicy: 'Always', readinessProbe: { tcpSocket: { port: 'web' }, successThreshold: 3 } }),
  ],
  [
    'a sleep within a longer grace period',
    {
      ...container({ lifecycle: { preStop: { sleep: { seconds: 60 } } } }),
      ...pod({ terminationGracePeriodSeconds: 60 }),
    },
  ],
  ['equal amounts in other units', requests({ memory: '4096Mi', [GPU]: '1000m' }, { [GPU]: 1 })],
  [
    'an old name for the same profile',
    {
      ...annotation('seccomp.security.alpha.kubernetes.io/pod', 'docker/default'),
      ...pod({ securityContext: { seccompProfile: { type: 'RuntimeDefault' } } }),
    },
  ],
  ['an IPv6 address', pod({ hostAliases: [{ ip: '2001:DB8::0:1' }] })],
  ['a sysctl of its own network', sysctl('net.core.somaxconn', { hostIPC: true })],
  ['an empty term', terms({})],
  ['a comparison with no integer', terms(expression('Gt', 'a'))],
  ['any text in a preferred term', preferred(1, expression('Gt', '-1'))],
  ['a toleration of everything', toleration({ operator: 'Exists' })],
  ['empty enums, which are defaulted', pod({ dnsPolicy: '', restartPolicy: '' })],
  [
    'keys that are only keys',
    { metadata: { labels: { constructor: 'a' } }, ...pod({ nodeSelector: { toString: 'a' } }) },
  ],
])('accepts %s', (_, workers) => {
  expect(errorsOf([rayCluster({ workers })])).toEqual([]);
});

test('a comparing toleration needs its gate', () => {
  const objects = [rayCluster({ workers: toleration({ key: 'a', operator: 'Gt', value: '1' }) })];
  expect(errorRules(objects, { featureGates: { TaintTolerationComparisonOperators: true } })).toEqual([]);
});

test.each<[TemplateParts, string]>([
  [pod({ volumes: [{ name: 'a' }, { name: 'a' }] }), 'volumes[1]'],
  [mount({}, {}), 'volumeMounts[1]'],
  [
    pod({
      topologySpreadConstraints: [spreading(ZONE), spreading(ZONE)].flatMap((each) => each.topologySpreadConstraints),
    }),
    'Constraints[1]',
  ],
])('a repeated key in a list is refused once, by the schema: case %#', (parts, path) => {
  expectOneError([daemonSet(parts)], 'duplicate-entry', path);
});

test('a device may not take the path of a mount', () => {
  const volumes = [{ name: 'data' }, { name: 'disk', persistentVolumeClaim: { claimName: 'disk' } }];
  const devices = { ...mount({}).container, volumeDevices: [{ name: 'disk', devicePath: '/d' }] };
  expectOneError([daemonSet({ ...pod({ volumes }), ...container(devices) })], 'invalid-volume-mount', 'devicePath');
});

test('every Pod of a group is judged, not only the first of its size', () => {
  const pods = [groupMember('a', 2), groupMember('b', 2, container({ name: 'Main' }))];
  expect(errorsOf(pods)).toMatchObject([{ rule: 'invalid-container', object: { name: 'b' } }]);
});

test('DaemonSets are judged too', () => {
  expectOneError(
    [daemonSet({ limits: { gpu: 1 } })],
    'invalid-resources',
    'spec.template.spec.containers[0].resources.limits.gpu',
  );
});

test('a fault in an added container points at the options that made it', () => {
  const autoscalerOptions = { resources: { requests: { cpu: '2' }, limits: { cpu: '1' } } };
  const cluster = rayCluster({ cluster: { enableInTreeAutoscaling: true, autoscalerOptions } });
  expectOneError([cluster], 'invalid-resources', 'spec.autoscalerOptions.resources.requests.cpu');
});

test('a value written into the name of a variable is not shown', () => {
  const report = checked([rayCluster({ workers: env({ name: 'TOKEN=hunter2' }) })]);
  expect(report.diagnostics.map(({ rule }) => rule)).toContain('invalid-env');
  expect(JSON.stringify(report)).not.toContain('hunter2');
});

test.each([
  [{ memory: '512m' }, ['write `512Mi`']],
  [{ 'ephemeral-storage': 16 }, [expect.stringContaining('`16Gi`')]],
  [{ memory: '1073741824', cpu: '500m' }, []],
])('suspicious-quantity on %j', (amounts, helps) => {
  expect(
    findingsOf('suspicious-quantity', [rayCluster({ workers: requests(amounts) })]).map(({ help }) => help),
  ).toEqual(helps);
});

test('a slip in both a request and its limit is said once', () => {
  const workers = requests({ cpu: '4Gi' }, { cpu: '4Gi' });
  expect(findingsOf('suspicious-quantity', [rayCluster({ workers })])).toHaveLength(1);
});
