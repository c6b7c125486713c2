import type { typescript } from 'projen';

const RUN_SCRIPT = 'ts-node -T --project projenrc/tsconfig.json';

/** The commands that contributors run. */
export function addTasks(project: typescript.TypeScriptProject): void {
  project.compileTask.exec('node projenrc/bundle.mjs');
  // The tests of the command line and of the package run the compiled library.
  project.testTask.prependSpawn(project.compileTask);

  project.addTask('test:browser', {
    description: "Test the plan's page in headless Chromium; with SCREENSHOT=1, rewrite docs/images/plan.png",
    exec: 'jest --testMatch "**/test/**/*.browser.ts"',
  });

  project.addTask('docs:rules', {
    description: 'Write the rule reference from the rule files; with --check, fail if it is out of date',
    exec: `${RUN_SCRIPT} projenrc/rule-reference.ts`,
    receiveArgs: true,
  });

  project.addTask('docs:code', {
    description: 'Compile the examples and the code in the docs against the built package, and run what synthesizes',
    exec: `${RUN_SCRIPT} projenrc/docs-code.ts`,
  });

  project.addTask('api', {
    description:
      'Write the API report and reference from the built package; with --check, fail if they are out of date',
    exec: `${RUN_SCRIPT} projenrc/api/generate.ts`,
    receiveArgs: true,
  });

  project.addTask('schema', {
    description: 'Write the JSON Schema of rayfit.yaml from the props; with --check, fail if it is out of date',
    exec: `${RUN_SCRIPT} projenrc/config-schema/generate.ts`,
    receiveArgs: true,
  });

  project.addTask('start', {
    description: 'Synthesize the quick start with cdk8s, and show what it wrote',
    steps: [
      { spawn: project.compileTask.name },
      { exec: 'cdk8s synth --no-check-upgrade' },
      { exec: 'tail -n +1 dist/*.k8s.yaml' },
    ],
  });

  project.addTask('fuzz', {
    description: 'Run each property test from a fresh seed for RAYFIT_FUZZ_SECONDS, 30 by default',
    env: { RAYFIT_FUZZ: '1' },
    exec: 'jest test/properties',
  });

  project.addTask('imports', {
    description: 'Fill src/imports from a folder of CRD files',
    exec: `${RUN_SCRIPT} projenrc/imports/generate.ts`,
    receiveArgs: true,
  });

  project.addTask('bench', {
    description: 'Measure the speed targets; name rows to run only those',
    steps: [
      { spawn: project.compileTask.name },
      { exec: 'ts-node -T --project bench/tsconfig.json bench/run.ts', receiveArgs: true },
    ],
  });

  project.addTask('conformance', {
    description: 'Hold the verdicts against real Kubernetes, KubeRay, Kueue, Ray and Pulumi',
    exec: 'ts-node -T --project conformance/tsconfig.json conformance/run.ts',
    receiveArgs: true,
  });
}
