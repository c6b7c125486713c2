import type { EnvVar } from '../../../imports/types';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { listed } from '../../model/wording';
import { rayCluster } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { eachClusterSpec } from './checks';

export const incompleteHistoryCollector = defineRule({
  id: 'incomplete-history-collector',
  severity: 'error',
  stage: 'object',
  summary: '`historyServerOptions` lacks the image or the storage settings of its collector.',
  explanation: `The operator needs \`collectorOptions.image\`, a literal \`STORAGE_BACKEND\` in its \`env\`, and that
backend's variables: \`GCS_BUCKET\` for \`gcs\`; \`S3_REGION\` for \`s3\`; \`OSS_BUCKET\`, \`OSS_ENDPOINT\` and
\`OSS_REGION\` for \`aliyunoss\`; and a connection string or account URL for \`azureblob\`, as
\`AZURE_STORAGE_AUTH_MODE\` selects.`,
  example: () => ({
    bad: [withCollector([{ name: 'STORAGE_BACKEND', value: 's3' }])],
    good: [
      withCollector([
        { name: 'STORAGE_BACKEND', value: 's3' },
        { name: 'S3_REGION', value: 'us-east-1' },
      ]),
    ],
    options: { featureGates: { RayClusterHistoryServer: true } },
  }),
  check: eachClusterSpec(({ spec }, target) => {
    if (!spec.value.historyServerOptions || !target.gateIsOn('RayClusterHistoryServer')) return [];
    const at = spec.get('historyServerOptions').get('collectorOptions');
    if (!at.value)
      return fault(at, '`historyServerOptions` has no `collectorOptions`', 'add them, with an `image` and `env`');
    return [
      ...fault(
        !at.value.image && at.get('image'),
        'the history collector has no `image`',
        'set `collectorOptions.image`',
      ),
      ...storageFaults(at.get('env')),
    ];
  }),
});

function withCollector(env: readonly EnvVar[]): object {
  return rayCluster({ cluster: { historyServerOptions: { collectorOptions: { image: 'collector:1', env } } } });
}

function storageFaults(at: Field<readonly EnvVar[] | undefined>): Finding[] {
  const env = new Map(at.value?.map((variable) => [variable.name, variable]));
  const backend = env.get('STORAGE_BACKEND')?.value;
  if (!backend)
    return fault(
      at,
      'the history collector has no literal `STORAGE_BACKEND`',
      'add it to `env` with a `value`, such as `s3`',
    );
  return neededVariables(backend.toLowerCase(), env.get('AZURE_STORAGE_AUTH_MODE')?.value?.trim().toLowerCase())
    .filter((choices) => !choices.some((name) => env.get(name)?.value || env.get(name)?.valueFrom))
    .flatMap((choices) =>
      fault(at, `the \`${backend}\` backend needs ${listed(choices, 'or')}`, "add it to the collector's `env`"),
    );
}

/** Each entry lists variables of which one must be set. */
function neededVariables(backend: string, azureMode = ''): string[][] {
  if (backend === 'gcs') return [['GCS_BUCKET']];
  if (backend === 's3') return [['S3_REGION']];
  if (backend === 'aliyunoss') return [['OSS_BUCKET'], ['OSS_ENDPOINT'], ['OSS_REGION']];
  if (backend !== 'azureblob') return [];
  const [connection, account] = ['AZURE_STORAGE_CONNECTION_STRING', 'AZURE_STORAGE_ACCOUNT_URL'];
  if (azureMode === 'connection_string') return [[connection]];
  return ['workload_identity', 'default'].includes(azureMode) ? [[account]] : [[connection, account]];
}
