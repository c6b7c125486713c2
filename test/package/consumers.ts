import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';

export const CHECKOUT = join(__dirname, '../..');

const NOT_SOURCE = /^(\.git|node_modules|lib|dist|coverage|artifacts|.*\.tsbuildinfo)$/;
const { devDependencies } = JSON.parse(readFileSync(join(CHECKOUT, 'package.json'), 'utf8'));

/** Nothing of the checkout may help: not its tools, its modules or its repository. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(NODE_PATH|GIT_(DIR|INDEX_FILE|WORK_TREE))$/.test(name)),
  ),
  PATH: process.env.PATH?.split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter),
  // npm hands these on to the install that builds a git dependency.
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_update_notifier: 'false',
};

export async function run(cwd: string, file: string, ...args: string[]): Promise<string> {
  return (await promisify(execFile)(file, args, { cwd, env })).stdout;
}

/** A repository whose one commit is the working tree, so that no build touches the checkout's `lib`. */
export async function commitWorkingTree(folder: string): Promise<string> {
  for (const entry of readdirSync(CHECKOUT).filter((name) => !NOT_SOURCE.test(name))) {
    const filter = (path: string) => !path.endsWith('node_modules');
    cpSync(join(CHECKOUT, entry), join(folder, entry), { recursive: true, filter });
  }
  const settings = ['user.name=test', 'user.email=test@example.com', 'commit.gpgsign=false'].flatMap((each) => [
    '-c',
    each,
  ]);
  await run(folder, 'git', 'init', '--quiet');
  await run(folder, 'git', 'add', '--all');
  await run(folder, 'git', ...settings, 'commit', '--quiet', '--no-verify', '--message', 'The working tree');
  return folder;
}

/** The peers are those of the lockfile, which npm has in its cache. */
async function install(folder: string, source: string, peers: string[], ...flags: string[]): Promise<void> {
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ name: 'consumer', private: true }));
  const pinned = ['cdk8s', 'cdk8s-plus-28', 'constructs', ...peers].map((name) => `${name}@${devDependencies[name]}`);
  await run(folder, 'npm', 'install', '--prefer-offline', ...flags, source, ...pinned);
}

export function installFromGit(folder: string, repository: string): Promise<void> {
  return install(folder, `git+${pathToFileURL(repository).href}`, []);
}

export async function installTarballWithPulumi(folder: string, repository: string): Promise<void> {
  symlinkSync(join(CHECKOUT, 'node_modules'), join(repository, 'node_modules'), 'junction');
  const [{ filename }] = JSON.parse(await run(repository, 'npm', 'pack', '--json'));
  // The script of @pulumi/kubernetes would download the provider.
  await install(folder, join(repository, filename), ['@pulumi/pulumi', '@pulumi/kubernetes'], '--ignore-scripts');
}
