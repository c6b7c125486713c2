export type ClusterFault =
  | 'no-kubectl'
  | 'bad-kubeconfig'
  | 'unreachable'
  | 'timed-out'
  | 'unauthorized'
  | 'forbidden'
  | 'missing-crd'
  | 'failed';

/** A cluster that could not be read, with the cause and the fix. */
export class ClusterError extends Error {
  constructor(
    readonly fault: ClusterFault,
    message: string,
    readonly help: string,
  ) {
    super(message);
  }
}

const LONGEST_QUOTE = 400;
/** The lines that client-go logs before kubectl's own last word: `E0102 15:04:05.000000 ...` */
const LOG_LINE = /^[IWEF]\d{4} |^Warning: /;

type Diagnosis = readonly [sign: RegExp, fault: ClusterFault, cause: string, help: string];

const DIAGNOSES: readonly Diagnosis[] = [
  [
    /\(Unauthorized\)|must be logged in|provide credentials|getting credentials/i,
    'unauthorized',
    'the cluster does not accept your credentials',
    'log in again, until `kubectl auth whoami` works',
  ],
  [
    /\(Forbidden\)|is forbidden/i,
    'forbidden',
    'the cluster refuses you permission to list KIND',
    'ask for a role that may list them, or use a `--context` or `-n` where you may',
  ],
  [
    /context .*(?:not found|not exist)|no context exists|error loading config|no configuration|invalid configuration|stat .*no such file/i,
    'bad-kubeconfig',
    'kubectl cannot use its kubeconfig',
    'check `--kubeconfig` and `--context`; `kubectl config get-contexts` lists the contexts',
  ],
  [
    /unable to connect|connection .*refused|no such host|i\/o timeout|no route to host|deadline exceeded|x509|\(ServiceUnavailable\)/i,
    'unreachable',
    'the API server is unreachable',
    'check the network and the context, until `kubectl cluster-info` works',
  ],
  [
    /doesn't have a resource type|could not find the requested resource|no matches for kind/i,
    'missing-crd',
    'the cluster has no CRD for KIND',
    'install the operator that brings it (KubeRay, for the Ray kinds), or check `--context`',
  ],
];

/** Reads kubectl's complaint about a request for `resource`. */
export function diagnose(stderr: string, resource: string): ClusterError {
  const lines = stderr.split(/\r?\n/).filter((line) => line.trim() !== '');
  const own = lines.filter((line) => !LOG_LINE.test(line));
  const said = (own.length > 0 ? own : lines.slice(-1)).join(' ').slice(0, LONGEST_QUOTE);
  const [, fault, cause, help] = DIAGNOSES.find(([sign]) => sign.test(said)) ?? [
    undefined,
    'failed',
    'kubectl could not list KIND',
    `run \`kubectl get ${resource}\` to see more`,
  ];
  const headline = cause.replace('KIND', `\`${resource}\``);
  return new ClusterError(fault, said === '' ? headline : `${headline} (kubectl: ${said})`, help);
}
