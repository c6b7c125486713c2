import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ControlPlane } from './rig/cluster/control-plane';
import { stopDaemons } from './rig/processes';
import { type Suite, Tally } from './rig/suite';

const SUITES = join(__dirname, 'suites');

let shared: ControlPlane | undefined;

async function controlPlane(): Promise<ControlPlane> {
  if (shared) await shared.reset();
  else shared = await ControlPlane.start({ kubeflow: true });
  return shared;
}

/** Prints a suite's figures. A suite that throws, or compares nothing and gives no reason, counts as one more failure. */
async function runSuite(name: string): Promise<{ passed: number; failed: number }> {
  console.log(name);
  const tallies: Tally[] = [];
  const tally = (title: string): Tally => {
    const opened = new Tally(title);
    tallies.push(opened);
    return opened;
  };
  let failed = 0;
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- only the suites that were asked for are loaded
    const { run } = require(join(SUITES, name)) as { run: Suite };
    await run({ controlPlane, tally });
    if (tallies.every((each) => each.isEmpty())) throw new Error('nothing was compared');
  } catch (error) {
    console.error(error);
    failed += 1;
  }
  let passed = 0;
  for (const each of tallies) {
    console.log(each.toString());
    passed += each.agreed;
    failed += each.disagreements.length;
  }
  return { passed, failed };
}

async function main(asked: readonly string[]): Promise<number> {
  const known = readdirSync(SUITES).flatMap((file) => (file.endsWith('.ts') ? basename(file, '.ts') : []));
  const unknown = asked.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    console.error(`There is no suite \`${unknown}\`. The suites are: ${known.join(', ')}.`);
    return 2;
  }
  let [passed, failed] = [0, 0];
  for (const name of asked.length > 0 ? asked : known) {
    const result = await runSuite(name);
    passed += result.passed;
    failed += result.failed;
  }
  await stopDaemons();
  console.log(`${passed} passed, ${failed} failed`);
  return failed > 0 ? 1 : 0;
}

void main(process.argv.slice(2)).then((code) => process.stdout.write('', () => process.exit(code)));
