import { Construct } from 'constructs';
import type { EnvVarSource, PodTemplateSpec } from '../../../imports/types';
import type { Labels } from '../../../scheduling/model/labels';
import { PodBuilder, type PodProps, unqueuedPodShape } from '../../pods/pod';
import { addSingleServer } from '../../pods/single-server';
import { type Named, named, nameOf } from '../../props/named';
import type { PropSite } from '../../props/props-error';
import { bytes, type Quantity } from '../../props/quantity';
import { strictProps, text } from '../../props/schemas';
import type { Subject } from '../../surroundings/subject';

const IMAGE = 'redis:7.4';
const PORT = 6379;
/** Redis takes an empty password for none at all. */
const START = 'exec redis-server --dir /data --appendonly yes --requirepass "${REDIS_PASSWORD:?must not be empty}"';

/** The Redis that a chart deploys, named `<name>-redis`. It has 500m CPU and 1Gi, and its container is `redis`. */
export interface RedisProps extends Omit<PodProps, 'topology'> {
  /** An image with `sh` and `redis-server`. @default 'redis:7.4' */
  readonly image?: string;
  /** The size of the claim that holds its data. @default '2Gi' */
  readonly storage?: Quantity;
  /** The claim's StorageClass. @default - the Kubernetes cluster's default class */
  readonly storageClassName?: string;
}

/** Keeps the head's state in Redis, so that workers and Serve replicas outlive a head that fails. */
export interface FaultToleranceOptions {
  /** The Secret with Redis's password. */
  readonly secret: Named;
  /** The password's key in that Secret. @default 'password' */
  readonly secretKey?: string;
  /** An external Redis, as `host:port`. @default - the chart deploys one */
  readonly address?: string;
  /** The user of an external Redis. @default - Redis's default user */
  readonly username?: string;
  /** The Redis that the chart deploys. @default - it runs where the head does */
  readonly redis?: RedisProps;
}

export const faultToleranceSchema = strictProps<FaultToleranceOptions>({
  secret: named('Secret'),
  secretKey: text.optional(),
  address: text.optional(),
  username: text.optional(),
  redis: strictProps<RedisProps>({
    ...unqueuedPodShape,
    storage: bytes.optional(),
    storageClassName: text.optional(),
  }).optional(),
});

export function addFaultTolerance(subject: Subject, options: FaultToleranceOptions, site: PropSite): void {
  site.atMostOne(options, 'address', 'redis');
  const { address, username, secret, secretKey = 'password' } = options;
  if (username !== undefined && address === undefined) {
    throw site.at('username').error('is for an external Redis', 'add `address`, or leave it out');
  }
  const password = { valueFrom: { secretKeyRef: { name: nameOf(secret), key: secretKey } } };
  const gcsFaultToleranceOptions = {
    redisAddress: address ?? addRedis(subject, subject.head.beside(options.redis ?? {}), password, site.at('redis')),
    redisUsername: username === undefined ? undefined : { value: username },
    redisPassword: password,
  };
  subject.addFeature({ cluster: () => ({ gcsFaultToleranceOptions }) });
}

/** Returns its address. */
function addRedis(subject: Subject, props: RedisProps, password: { valueFrom: EnvVarSource }, site: PropSite): string {
  const name = `${subject.name}-redis`;
  const builder = new PodBuilder(props, site, { cpu: '500m', memory: '1Gi' });
  const volumes = [{ volume: { name: 'data', persistentVolumeClaim: { claimName: name } }, mountPath: '/data' }];
  const container = {
    name: 'redis',
    command: ['sh', '-c', START],
    ports: [{ name: 'redis', containerPort: PORT }],
    readinessProbe: { tcpSocket: { port: PORT } },
  };
  // The image's own user, to which its entrypoint would otherwise switch.
  const securityContext = { runAsNonRoot: true, runAsUser: 999, fsGroup: 999 };
  const pod = (labels: Labels): PodTemplateSpec =>
    builder.render({
      container: container.name,
      shared: { image: IMAGE, env: { REDIS_PASSWORD: password }, volumes },
      patches: [{ metadata: { labels }, spec: { containers: [container], securityContext } }],
    });
  const { storage = '2Gi', storageClassName } = props;
  const port = { name: 'redis', port: PORT };
  addSingleServer(new Construct(subject.chart, 'Redis'), {
    name,
    application: 'redis',
    port,
    storage,
    storageClassName,
    pod,
  });
  return `${name}:${PORT}`;
}
