import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cached } from './cache';
import { output } from './processes';

/** The folders of `conformance/go`. */
type Project = 'cluster' | 'kuberay' | 'pulumi' | 'pulumi-kubernetes';

const MODULES = {
  kubernetes: ['cluster', 'k8s.io/kubernetes'],
  kuberay: ['kuberay', 'github.com/ray-project/kuberay/ray-operator'],
  kueue: ['cluster', 'sigs.k8s.io/kueue'],
  jobset: ['cluster', 'sigs.k8s.io/jobset'],
  lws: ['cluster', 'sigs.k8s.io/lws'],
  'training-operator': ['cluster', 'github.com/kubeflow/training-operator'],
  trainer: ['cluster', 'github.com/kubeflow/trainer/v2'],
  'mpi-operator': ['cluster', 'github.com/kubeflow/mpi-operator'],
  pulumi: ['pulumi', 'github.com/pulumi/pulumi/pkg/v3'],
  'pulumi-kubernetes': ['pulumi-kubernetes', 'github.com/pulumi/pulumi-kubernetes/provider/v4'],
} as const satisfies Record<string, [Project, string]>;

export type Module = keyof typeof MODULES;

/** Each program's module, and its package: a folder of that module, or with `./` one of ours. */
const PROGRAMS = {
  'kube-apiserver': ['kubernetes', '/cmd/kube-apiserver'],
  'kube-scheduler': ['kubernetes', '/cmd/kube-scheduler'],
  'kube-controller-manager': ['kubernetes', '/cmd/kube-controller-manager'],
  kubectl: ['kubernetes', '/cmd/kubectl'],
  kuberay: ['kuberay', ''],
  kueue: ['kueue', '/cmd/kueue'],
  jobset: ['jobset', ''],
  lws: ['lws', '/cmd'],
  oracle: ['kubernetes', './oracle'],
  pulumi: ['pulumi', '/cmd/pulumi'],
  'pulumi-resource-kubernetes': ['pulumi-kubernetes', './provider'],
} as const satisfies Record<string, [Module, string]>;

export type Program = keyof typeof PROGRAMS;

function projectFolder(module: Module): string {
  return join(__dirname, '..', 'go', MODULES[module][0]);
}

function goMod(module: Module): string {
  return readFileSync(join(projectFolder(module), 'go.mod'), 'utf8');
}

function go(module: Module, args: readonly string[]): Promise<string> {
  return output('go', args, { cwd: projectFolder(module), env: { CGO_ENABLED: '0', GOGC: '400' } });
}

/** The version that go.mod pins, such as `1.36.3`. */
export function moduleVersion(module: Module): string {
  const version = new RegExp(`\\s${MODULES[module][1]} v(\\S+)`).exec(goMod(module))?.[1];
  if (version === undefined) throw new Error(`go.mod does not require ${MODULES[module][1]}`);
  return version;
}

/** Where Go keeps a module's files, CRDs among them. */
export async function moduleFolder(module: Module): Promise<string> {
  const download = JSON.parse(await go(module, ['mod', 'download', '-json', MODULES[module][1]])) as { Dir: string };
  return download.Dir;
}

/** The variables that upstream's release builds set, without which these programs do not know their version. */
function versionStamps(module: Module): string[] {
  const version = moduleVersion(module);
  const [major, minor] = version.split('.');
  const stamps: Partial<Record<Module, string[]>> = {
    kubernetes: [`gitVersion=v${version}`, `gitMajor=${major}`, `gitMinor=${minor}`].map(
      (stamp) => `k8s.io/component-base/version.${stamp}`,
    ),
    pulumi: [`github.com/pulumi/pulumi/sdk/v3/go/common/version.Version=v${version}`],
    'pulumi-kubernetes': [`${MODULES['pulumi-kubernetes'][1]}/pkg/version.Version=v${version}`],
  };
  return (stamps[module] ?? []).map((stamp) => `-X ${stamp}`);
}

/** The path of a Go program, which is built anew only when its go.mod or its own source has changed. */
export function program(name: Program): Promise<string> {
  const [module, folder] = PROGRAMS[name];
  const isOurs = folder.startsWith('./');
  const hash = createHash('sha256').update(goMod(module));
  if (isOurs) {
    const sources = join(projectFolder(module), folder);
    for (const file of readdirSync(sources).sort()) hash.update(readFileSync(join(sources, file)));
  }
  // Inlining and debug information cost build time, and nothing here needs them.
  const options = ['-gcflags=all=-l -dwarf=false', `-ldflags=-s -w ${versionStamps(module).join(' ')}`];
  return cached(join('go', hash.digest('hex').slice(0, 12), name), (draft) =>
    go(module, ['build', ...options, '-o', draft, isOurs ? folder : MODULES[module][1] + folder]),
  );
}
