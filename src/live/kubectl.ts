import { execFile, type ExecFileException } from 'node:child_process';
import type { KubernetesObject } from '../scheduling/model/manifest';
import { isMapping } from '../scheduling/model/mapping';
import { parseJson } from '../scheduling/ray/json';
import { ClusterError, diagnose } from './errors';

/** Just below the longest string that Node can hold. */
const MOST_OUTPUT_BYTES = 500 * 2 ** 20;

export interface Connection {
  readonly context?: string;
  readonly kubeconfig?: string;
  /** The time limit of one call. */
  readonly timeoutMs: number;
  readonly cwd: string;
  readonly env: Readonly<Record<string, string | undefined>>;
}

export interface Query {
  /** Absent for every namespace, and for a kind that has none. */
  readonly namespace?: string;
}

/** Read-only access to a cluster through the user's kubectl, so that their authentication applies. */
export class Kubectl {
  constructor(private readonly connection: Connection) {}

  /** The flags that choose the cluster. The word after a flag is its value, even if it begins with a dash. */
  get flags(): string[] {
    const { context, kubeconfig } = this.connection;
    return [
      ...(context === undefined ? [] : ['--context', context]),
      ...(kubeconfig === undefined ? [] : ['--kubeconfig', kubeconfig]),
    ];
  }

  /** Throws a `ClusterError`. */
  async list(resource: string, { namespace }: Query = {}): Promise<KubernetesObject[]> {
    const scope = namespace === undefined ? ['--all-namespaces'] : ['-n', namespace];
    const answer = parseJson(await this.run(['get', resource, ...scope, '-o', 'json'], resource));
    if (isMapping(answer) && Array.isArray(answer.items)) return answer.items.filter(isMapping);
    const help = 'make sure that the `kubectl` on your PATH prints nothing of its own';
    throw new ClusterError('failed', `kubectl's answer for \`${resource}\` is not a JSON list`, help);
  }

  /** The namespace that kubectl takes when none is given. A fault in the kubeconfig shows on the first request. */
  async defaultNamespace(): Promise<string> {
    const args = ['config', 'view', '--minify', '-o', 'jsonpath={.contexts[0].context.namespace}'];
    const name = (await this.run(args, 'namespaces').catch(() => '')).trim();
    return /^[a-z\d-]+$/.test(name) ? name : 'default';
  }

  /** The limit is kept here, since kubectl's `--request-timeout` switches off its in-cluster configuration. */
  private run(args: readonly string[], resource: string): Promise<string> {
    const { cwd, env, timeoutMs: timeout } = this.connection;
    const options = { cwd, env, timeout, killSignal: 'SIGKILL', maxBuffer: MOST_OUTPUT_BYTES } as const;
    return new Promise((resolve, reject) => {
      const child = execFile('kubectl', [...args, ...this.flags], options, (error, stdout, stderr) =>
        error ? reject(this.failureToRun(error, resource) ?? diagnose(stderr, resource)) : resolve(stdout),
      );
      // A prompt for a password must fail, not wait.
      child.stdin?.end();
    });
  }

  private failureToRun({ code, killed }: ExecFileException, resource: string): ClusterError | undefined {
    if (code === 'ENOENT') {
      return new ClusterError('no-kubectl', 'kubectl was not found on the PATH', 'install kubectl, or add its folder');
    }
    if (code === 'ERR_CHILD_PROCESS_STDIO_MAXBUFFER') {
      const help = 'export the part that matters with kubectl, and give it as a file';
      return new ClusterError('failed', `the list of \`${resource}\` is over 500 MiB`, help);
    }
    if (typeof code === 'string') {
      return new ClusterError('no-kubectl', `kubectl could not be started (${code})`, 'check that it is executable');
    }
    if (!killed) return undefined;
    const message = `kubectl timed out after ${this.connection.timeoutMs / 1000} s while listing \`${resource}\``;
    return new ClusterError('timed-out', message, 'check that the server is reachable, or raise `--request-timeout`');
  }
}

/** For `.catch()`: gives back the error of a kind that is not installed or may not be listed, and throws any other. */
export function closedKind(error: unknown): ClusterError {
  if (error instanceof ClusterError && (error.fault === 'missing-crd' || error.fault === 'forbidden')) return error;
  throw error;
}
