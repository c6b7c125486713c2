import { javascript, typescript } from 'projen';
import { addLinting } from './projenrc/linting';
import { addPackaging } from './projenrc/packaging';
import { addTasks } from './projenrc/tasks';

// The pins are the newest releases that run on Node 20.19.
const project = new typescript.TypeScriptProject({
  name: 'rayfit',
  description: 'Ray on Kubernetes for cdk8s and Pulumi, checked at synth time: if it synthesizes, it schedules.',
  keywords: ['ray', 'kuberay', 'kueue', 'kubernetes', 'cdk8s', 'pulumi', 'gpu'],
  defaultReleaseBranch: 'main',
  packageManager: javascript.NodePackageManager.NPM,
  projenrcTs: true,
  projenVersion: '0.104.9',
  typescriptVersion: '~6.0.3',
  minNodeVersion: '20.19.0',
  github: false,
  release: false,
  depsUpgrade: false,
  sampleCode: false,
  eslint: false,
  autoDetectBin: false,
  bin: { rayfit: 'lib/cli/bin.js' },
  // `cdk8s synth` empties `dist`, so the tarball goes elsewhere.
  artifactsDirectory: 'artifacts',

  deps: ['commander@^14.0.3', 'js-yaml@^5.6.0', 'zod@^4.6.7'],
  peerDeps: [
    'cdk8s@^2.70.106',
    'cdk8s-plus-28@^2.5.6',
    'constructs@^10.8.1',
    '@pulumi/kubernetes@^4.34.2',
    '@pulumi/pulumi@^3.248.0',
  ],
  peerDependencyOptions: { pinnedDevDependency: false },
  devDeps: [
    '@bufbuild/cel@0.6.2',
    '@eslint/js@^10',
    '@microsoft/api-extractor',
    '@pulumi/kubernetes@4.34.2',
    '@pulumi/policy@^1.21.0',
    '@pulumi/pulumi@3.248.0',
    'ajv@^8.20.0',
    'cdk8s@2.70.106',
    'cdk8s-cli@2.207.60',
    'cdk8s-plus-28@2.5.6',
    'constructs@10.8.1',
    'esbuild',
    'eslint@^10.17.0',
    'fast-check@^4.11.1',
    'playwright-core',
    'typescript-eslint@^8.76.0',
  ],
  allowScripts: ['@pulumi/kubernetes', 'protobufjs', '@parcel/watcher', 'esbuild', 'unrs-resolver'],

  prettier: true,
  prettierOptions: { settings: { printWidth: 120, singleQuote: true } },
  jestOptions: {
    jestVersion: '^30',
    junitReporting: false,
    updateSnapshot: javascript.UpdateSnapshot.NEVER,
    jestConfig: {
      collectCoverage: false,
      testTimeout: 60_000,
      // Examples import the package by name, as users do.
      moduleNameMapper: { '^rayfit$': '<rootDir>/src', '^rayfit/(.*)$': '<rootDir>/src/$1' },
    },
  },
  tsconfig: {
    compilerOptions: {
      target: 'ES2022',
      lib: ['es2023'],
      module: 'node16',
      moduleResolution: javascript.TypeScriptModuleResolution.NODE16,
      isolatedModules: true,
      skipLibCheck: true,
      noUncheckedIndexedAccess: true,
      noImplicitOverride: true,
      inlineSourceMap: false,
      inlineSources: false,
    },
  },
  gitignore: ['dist/', '__pycache__/'],
});

addPackaging(project);
addLinting(project);
addTasks(project);

project.synth();
