// Whole pods, each with a few features that are mostly right and now and then wrong.
import { object, patched, podTemplate, type TemplateParts } from '../../../src/scheduling/rules/examples';
import type { Dice } from './dice';
import { storage } from './pod-volumes';
import { count, fieldRef, id, key, name, path, port, portName, value } from './pod-words';

type Feature = (dice: Dice) => TemplateParts;

function requirement(dice: Dice, ...more: string[]): object {
  const operator = dice.mostly(['In', 'NotIn', 'Exists', 'DoesNotExist', ...more], ['in', 'Gt', '']);
  const usual = operator.endsWith('Exists') || operator.endsWith('Exist') ? 0 : 1;
  const length = dice.mostly([usual], [0, 1, 2]);
  return { key: key(dice), operator, values: dice.list(length, length, () => value(dice)) };
}

function selector(dice: Dice): object | undefined {
  return dice.maybe(90, { matchLabels: { [key(dice)]: value(dice) } }, { matchExpressions: [requirement(dice)] }, {});
}

function resources(dice: Dice): object {
  const amounts = {
    cpu: dice.mostly([['1'], ['500m', '2']], [['-1'], ['0'], ['0.0001']]),
    memory: dice.mostly([['1Gi'], ['1Gi', '2Gi']], [['100m'], ['-1']]),
    [dice.mostly(
      ['nvidia.com/gpu', 'ephemeral-storage', 'hugepages-2Mi'],
      ['gpu', 'pods', 'storage', 'kubernetes.io/a', 'requests.a/b', 'hugepages-x'],
    )]: dice.mostly([['2Mi']], [['0.5'], ['1', '2'], ['0']]),
  };
  return { limits: dice.some(65, amounts), requests: dice.some(40, amounts) };
}

function handler(dice: Dice, ownAction: object): object {
  const target = dice.pick(port, portName)(dice);
  const httpGet = {
    port: target,
    scheme: dice.mostly([undefined, 'HTTPS'], ['http']),
    httpHeaders: dice.maybe(20, [{ name: dice.pick('X-A', 'a b'), value: '' }]),
  };
  const exec = { command: dice.mostly([['true']], [[]]) };
  return dice.mostly<object>(
    [{ httpGet }, { tcpSocket: { port: target } }, { exec }],
    [{}, { exec, httpGet }, ownAction, ownAction],
  );
}

function probes(dice: Dice): Record<string, unknown> {
  const fields = [
    'periodSeconds',
    'successThreshold',
    'failureThreshold',
    'initialDelaySeconds',
    'terminationGracePeriodSeconds',
  ];
  const timing = dice.some(20, Object.fromEntries(fields.map((field) => [field, [count(dice)]])));
  if (dice.chance(20))
    return { lifecycle: { [dice.pick('postStart', 'preStop')]: handler(dice, { sleep: { seconds: count(dice) } }) } };
  return {
    [dice.pick('livenessProbe', 'readinessProbe', 'startupProbe')]: {
      ...handler(dice, { grpc: { port: port(dice) } }),
      ...timing,
    },
  };
}

function variable(dice: Dice): object {
  const keyRef = { name: name(dice), key: dice.mostly(['a', 'A_b.c', '.a'], ['', 'a/b', '..', '..a']) };
  const resourceFieldRef = {
    resource: dice.mostly(['limits.cpu', 'requests.memory', 'limits.hugepages-2Mi'], ['cpu', 'limits.nvidia.com/gpu']),
    divisor: dice.maybe(40, '1', '1m', '1Mi', '1000m', '1024Ki', '2', '0'),
  };
  const sources = [
    { fieldRef: fieldRef(dice) },
    { resourceFieldRef },
    { secretKeyRef: keyRef },
    { configMapKeyRef: keyRef },
  ];
  const valueFrom = dice.maybe(75, dice.mostly<object>(sources, [{}, { secretKeyRef: keyRef, resourceFieldRef }]));
  return {
    name: dice.mostly(['A', 'a.b', '1 a'], ['', 'a=b', 'é']),
    value: dice.mostly([undefined, ''], ['a']),
    valueFrom,
  };
}

function nodeAffinity(dice: Dice): object {
  const byName = {
    key: dice.mostly(['metadata.name'], ['name']),
    operator: dice.mostly(['In', 'NotIn'], ['Exists']),
    values: dice.mostly([[name(dice)]], [[], ['a', 'b']]),
  };
  const term = dice.mostly<object>(
    [{ matchExpressions: [requirement(dice, 'Gt', 'Lt')] }, { matchFields: [byName] }],
    [{}],
  );
  return dice.pick(
    { requiredDuringSchedulingIgnoredDuringExecution: { nodeSelectorTerms: dice.mostly([[term]], [[]]) } },
    {
      preferredDuringSchedulingIgnoredDuringExecution: [{ weight: dice.mostly([1, 100], [0, 101]), preference: term }],
    },
  );
}

function podAffinity(dice: Dice): object {
  const extras = {
    namespaces: [[name(dice)]],
    namespaceSelector: [selector(dice)],
    matchLabelKeys: [[key(dice)]],
    mismatchLabelKeys: [[key(dice)]],
  };
  const term = { topologyKey: key(dice), labelSelector: selector(dice), ...dice.some<unknown>(20, extras) };
  return dice.pick(
    { requiredDuringSchedulingIgnoredDuringExecution: [term] },
    {
      preferredDuringSchedulingIgnoredDuringExecution: [
        { weight: dice.mostly([1, 100], [0, 101]), podAffinityTerm: term },
      ],
    },
  );
}

function spread(dice: Dice): object {
  return {
    topologyKey: key(dice),
    maxSkew: count(dice),
    whenUnsatisfiable: dice.mostly(['DoNotSchedule', 'ScheduleAnyway'], ['', 'Never']),
    labelSelector: selector(dice),
    ...dice.some<unknown>(20, {
      minDomains: [count(dice)],
      nodeTaintsPolicy: ['Honor', 'Ignore', 'honor'],
      matchLabelKeys: [[key(dice)]],
    }),
  };
}

function toleration(dice: Dice): object {
  const operator = dice.mostly([undefined, 'Equal', 'Exists'], ['exists', 'Gt', '']);
  const effect = dice.mostly([undefined, 'NoSchedule', 'NoExecute'], ['', 'noSchedule']);
  return {
    key: dice.maybe(85, key(dice)),
    operator,
    value: dice.maybe(40, value(dice)),
    effect,
    tolerationSeconds: dice.maybe(15, 0, 60),
  };
}

function security(dice: Dice): TemplateParts {
  const profile = {
    type: dice.mostly(['RuntimeDefault', 'Localhost', 'Unconfined'], ['', 'default']),
    localhostProfile: dice.maybe(30, path(dice)),
  };
  const shared = {
    runAsUser: [id(dice)],
    runAsGroup: [id(dice)],
    runAsNonRoot: [true],
    seccompProfile: [profile],
    appArmorProfile: [profile],
  };
  const own = {
    privileged: [true, false],
    allowPrivilegeEscalation: [true, false],
    capabilities: [{ add: ['SYS_ADMIN'] }, { add: ['CAP_SYS_ADMIN'] }],
    procMount: ['Default', 'Unmasked'],
  };
  const pods = {
    fsGroup: [id(dice)],
    supplementalGroups: [[id(dice)]],
    fsGroupChangePolicy: ['Always', 'OnRootMismatch', 'Never'],
    sysctls: [
      [
        {
          name: dice.mostly(['net.core.somaxconn', 'kernel/shm_rmid_forced', 'fs.mqueue.msg_max', 'vm.a'], ['', 'A b']),
          value: '1',
        },
      ],
    ],
  };
  return dice.pick(
    { container: { securityContext: dice.some<unknown>(25, { ...shared, ...own }) } },
    {
      pod: {
        securityContext: dice.some<unknown>(25, { ...shared, ...pods }),
        ...dice.some(25, { hostIPC: [true], hostNetwork: [true] }),
      },
    },
  );
}

function settings(dice: Dice): TemplateParts {
  const address = dice.mostly(
    ['10.0.0.1', '::1', '2001:DB8::0:1', '::1.2.3.4'],
    ['', 'a', '010.0.0.1', '1::2::3', '::ffff:1.2.3.4', '1:2:3', 'fe80::1%a'],
  );
  const pod = dice.some<unknown>(10, {
    restartPolicy: ['Never', 'OnFailure', '', 'never'],
    dnsPolicy: ['Default', 'None', 'ClusterFirstWithHostNet', '', 'default'],
    dnsConfig: [{ nameservers: [address] }, { searches: [name(dice)] }, { options: [{ name: name(dice) }] }],
    hostAliases: [[{ ip: address, hostnames: [name(dice)] }]],
    activeDeadlineSeconds: [count(dice)],
    terminationGracePeriodSeconds: [count(dice)],
    schedulingGates: [dice.list(1, 2, () => ({ name: key(dice) }))],
    readinessGates: [[{ conditionType: key(dice) }]],
    os: [{ name: 'linux' }, { name: 'Linux' }, { name: '' }],
    hostnameOverride: [name(dice), `a.${name(dice)}`],
    ...Object.fromEntries(
      ['hostname', 'subdomain', 'serviceAccountName', 'nodeName', 'priorityClassName'].map((field) => [
        field,
        [name(dice)],
      ]),
    ),
    ...Object.fromEntries(
      ['hostPID', 'shareProcessNamespace', 'hostUsers', 'hostNetwork', 'setHostnameAsFQDN'].map((field) => [
        field,
        [true, false],
      ]),
    ),
  });
  return { pod };
}

function ports(dice: Dice): TemplateParts {
  const all = dice.list(1, 2, () => ({
    containerPort: port(dice),
    ...dice.some<unknown>(35, {
      name: [portName(dice)],
      hostPort: [port(dice)],
      protocol: [dice.mostly(['TCP', 'UDP'], ['tcp', ''])],
    }),
  }));
  return { container: { ports: all }, pod: { hostNetwork: dice.maybe(20, true) } };
}

function identity(dice: Dice): Record<string, unknown> {
  return {
    name: dice.mostly([name(dice)], ['main']),
    image: dice.mostly(['ray', 'Not An Image'], ['', ' ray', undefined]),
    ...dice.some(20, {
      imagePullPolicy: ['Always', '', 'always'],
      terminationMessagePolicy: ['File', 'file'],
      restartPolicy: ['Always', 'Always', 'Never', 'always'],
    }),
  };
}

function reservedAnnotation(dice: Dice): object {
  const profile = dice.mostly(
    ['runtime/default', 'unconfined', `localhost/${path(dice)}`],
    ['', 'docker/default', 'default'],
  );
  return dice.pick(
    { 'controller.kubernetes.io/pod-deletion-cost': dice.mostly(['0', '-5', '100'], ['', '+1', '01', '2147483648']) },
    { [`container.apparmor.security.beta.kubernetes.io/${dice.mostly(['main'], ['other'])}`]: profile },
    { 'seccomp.security.alpha.kubernetes.io/pod': profile },
  );
}

function restarts(dice: Dice): TemplateParts {
  const resize = (): object => ({
    resourceName: dice.mostly(['cpu', 'memory'], ['', 'gpu']),
    restartPolicy: dice.mostly(['NotRequired', 'RestartContainer'], ['', 'Always']),
  });
  const exitCodes = { operator: dice.mostly(['In', 'NotIn'], ['', 'Gt']), values: [1] };
  const rule = {
    action: dice.mostly(['Restart', 'RestartAllContainers'], ['', 'Stop']),
    exitCodes: dice.maybe(90, exitCodes),
  };
  const own = dice.some<unknown>(55, {
    resizePolicy: [dice.list(1, 2, resize)],
    restartPolicyRules: [[rule]],
    restartPolicy: ['Always', 'Never'],
  });
  const restartPolicy = dice.maybe(30, 'Never');
  return dice.pick(
    { container: own, pod: { restartPolicy } },
    { pod: { initContainers: [{ name: 'init', image: 'ray', ...own }], restartPolicy } },
  );
}

function claims(dice: Dice): TemplateParts {
  const resourceClaims = dice.list(1, 2, () => ({
    name: name(dice),
    [dice.mostly(['resourceClaimName', 'resourceClaimTemplateName'], ['name'])]: name(dice),
  }));
  const used = { name: dice.mostly(resourceClaims, [{ name: 'other' }]).name, request: dice.maybe(30, name(dice)) };
  return { pod: { resourceClaims }, container: { resources: { claims: [used] } } };
}

function twoContainers(dice: Dice): TemplateParts {
  const container = (): object => ({
    name: name(dice),
    image: 'ray',
    ...dice.pick(ports(dice).container, { resources: resources(dice) }),
  });
  const second = { ...container(), restartPolicy: dice.maybe(50, 'Always') };
  const lists = dice.pick(
    { containers: [container(), second] },
    { containers: [container()], initContainers: [second] },
  );
  return { pod: { ...lists, hostNetwork: dice.maybe(30, true), resources: dice.maybe(20, resources(dice)) } };
}

const FEATURES: readonly Feature[] = [
  (dice): TemplateParts => ({ metadata: { [dice.pick('labels', 'annotations')]: { [key(dice)]: value(dice) } } }),
  (dice): TemplateParts => ({ container: identity(dice) }),
  (dice): TemplateParts => ({ pod: { initContainers: [{ ...identity(dice), ...dice.maybe(30, probes(dice)) }] } }),
  (dice): TemplateParts => ({ container: { resources: resources(dice) } }),
  (dice): TemplateParts => ({
    pod: { resources: resources(dice) },
    container: { resources: dice.maybe(50, resources(dice)) },
  }),
  (dice): TemplateParts => ({ container: probes(dice) }),
  (dice): TemplateParts => ({ container: { env: [variable(dice)] } }),
  (dice): TemplateParts => ({
    container: {
      envFrom: [
        dice.some<unknown>(55, {
          prefix: ['A_', 'a='],
          secretRef: [{ name: name(dice) }],
          configMapRef: [{ name: name(dice) }],
        }),
      ],
    },
  }),
  (dice): TemplateParts => ({ pod: { nodeSelector: { [key(dice)]: value(dice) } } }),
  (dice): TemplateParts => ({ pod: { affinity: { nodeAffinity: nodeAffinity(dice) } } }),
  (dice): TemplateParts => ({
    pod: { affinity: { [dice.pick('podAffinity', 'podAntiAffinity')]: podAffinity(dice) } },
  }),
  (dice): TemplateParts => ({ pod: { topologySpreadConstraints: dice.list(1, 2, () => spread(dice)) } }),
  (dice): TemplateParts => ({ pod: { tolerations: [toleration(dice)] } }),
  (dice): TemplateParts => ({ metadata: { annotations: reservedAnnotation(dice) } }),
  ...[storage, storage, security, settings, ports, restarts, claims, twoContainers],
];

export function pod(dice: Dice): object {
  const features = dice.list(1, dice.pick(1, 2), () => ({ ...dice.pick(...FEATURES)(dice) }));
  const parts = features.reduce<TemplateParts>((all, feature) => patched({ ...all }, feature), {});
  return object('v1', 'Pod', 'pod', podTemplate({ ...parts, container: { resources: undefined, ...parts.container } }));
}
