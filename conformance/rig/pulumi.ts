import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { LocalWorkspace, PulumiCommand, type PulumiFn, type Stack } from '@pulumi/pulumi/automation';
import type { ControlPlane } from './cluster/control-plane';
import { moduleFolder, program } from './go';
import { scratchFolder } from './processes';

/**
 * A new stack with a local file backend, whose default Kubernetes provider reaches `plane`. The real CLI drives
 * `inline` through the language server in Pulumi's Node SDK, so no `pulumi-language-nodejs` is needed.
 */
export async function createStack(plane: ControlPlane, inline: PulumiFn): Promise<Stack> {
  const root = scratchFolder();
  mkdirSync(join(root, 'bin'));
  for (const name of ['pulumi', 'pulumi-resource-kubernetes'] as const) {
    symlinkSync(await program(name), join(root, 'bin', name));
  }
  // With no language host, the CLI looks for this to start a policy pack. The analyzer itself is in the Node SDK.
  const analyzer = `#!/bin/sh\nexec '${process.execPath}' '${require.resolve('@pulumi/pulumi/cmd/run-policy-pack')}' "$@"\n`;
  writeFileSync(join(root, 'bin', 'pulumi-analyzer-policy-nodejs'), analyzer, { mode: 0o755 });
  // The SDK's first call, `pulumi version`, takes only this process's environment.
  Object.assign(process.env, { PULUMI_HOME: scratchFolder(), PULUMI_SKIP_UPDATE_CHECK: 'true' });
  const envVars = {
    ...plane.env,
    PATH: `${join(root, 'bin')}:${process.env.PATH}`,
    PULUMI_BACKEND_URL: `file://${scratchFolder()}`,
    PULUMI_CONFIG_PASSPHRASE: 'conformance',
    PULUMI_DISABLE_AUTOMATIC_PLUGIN_ACQUISITION: 'true',
    PROVIDER_SCHEMA_FOLDER: join(await moduleFolder('pulumi-kubernetes'), 'cmd/pulumi-resource-kubernetes'),
  };
  return LocalWorkspace.createStack(
    { projectName: 'conformance', stackName: 'test', program: inline },
    { envVars, workDir: scratchFolder(), pulumiCommand: await PulumiCommand.get({ root }) },
  );
}
