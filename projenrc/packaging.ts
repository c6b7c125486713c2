import type { typescript } from 'projen';

export const SUBPATHS = ['scheduling', 'manifests', 'pulumi'];
const OPTIONAL_PEERS = ['@pulumi/kubernetes', '@pulumi/pulumi'];

/** What the published package holds, and how it is entered. */
export function addPackaging(project: typescript.TypeScriptProject): void {
  const entry = (folder: string): object => ({ types: `${folder}/index.d.ts`, default: `${folder}/index.js` });
  project.package.addField('exports', {
    '.': entry('./lib'),
    ...Object.fromEntries(SUBPATHS.map((name) => [`./${name}`, entry(`./lib/${name}`)])),
    './rayfit.schema.json': './rayfit.schema.json',
    './package.json': './package.json',
  });
  // `moduleResolution: node` ignores `exports`.
  project.package.addField('typesVersions', {
    '*': Object.fromEntries(SUBPATHS.map((name) => [name, [`lib/${name}/index.d.ts`]])),
  });
  project.package.addField('files', ['lib', 'rayfit.schema.json']);
  project.package.addField(
    'peerDependenciesMeta',
    Object.fromEntries(OPTIONAL_PEERS.map((name) => [name, { optional: true }])),
  );
  project.package.setScript('prepare', 'node projenrc/prepare.mjs');
  // pre-commit takes all that `npm pack` prints for the tarball's name, so the script's banner must stay out of it.
  project.npmrc.addConfig('foreground-scripts', 'false');
  project.npmrc.addConfig('omit-lockfile-registry-resolved', 'true');
}
