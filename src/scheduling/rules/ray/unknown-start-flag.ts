import type { Finding } from '../../model/finding';
import { entryOf, type Labels } from '../../model/labels';
import { closestSpelling } from '../../model/spelling';
import { isAtLeast, isBefore } from '../../model/versions';
import type { RayRelease } from '../../ray/image';
import { type Flag, hasFlag, START_FLAGS, TABULATED_RELEASES } from '../../ray/start/flags';
import type { StartOption } from '../../ray/start/options';
import { defineRule } from '../rule';
import { eachStart, withParams, workersExample } from './shared';

const INSTEAD: Labels = {
  taints: 'Ray has no taints: give the group `labels`, and tasks a label selector that avoids them',
  'metrics-agent-port': 'use `dashboard-agent-grpc-port`',
  'webui-host': 'use `dashboard-host`',
  'redis-port': 'use `port`',
  'redis-address': 'use `address`',
  'gcs-server-port': 'use `port`',
};

export const unknownStartFlag = defineRule({
  id: 'unknown-start-flag',
  severity: 'error',
  stage: 'ray',
  summary: '`ray start` is given an option that it does not have.',
  explanation: `KubeRay passes on every key of \`rayStartParams\` unchecked, and \`ray start\` exits with "No such
option". Keys are written with hyphens and without leading dashes. Some options came or went with a release of Ray:
that is an error where the tag of an official image proves the release, and a warning otherwise.`,
  example: () => workersExample(withParams({ num_cpus: '1' }), withParams({ 'num-cpus': '1' })),
  check: eachStart(function* ({ options, release }) {
    for (const option of options.values()) {
      const flag = START_FLAGS.get(option.name);
      if (!flag) yield neverAnOption(option, release);
      else if (hasFlag(flag, release.version) !== true) yield* notInRelease(option, flag, release);
    }
  }),
});

function neverAnOption({ name, at }: StartOption, { version }: RayRelease): Finding {
  const current = [...START_FLAGS].filter(([, { removed }]) => !removed).map(([known]) => known);
  const closest = closestSpelling(name.replace(/^-+/, '').replaceAll('_', '-'), current);
  const advice = entryOf(INSTEAD, name);
  const isTabulated = isAtLeast(version, TABULATED_RELEASES.from) && isBefore(version, TABULATED_RELEASES.before);
  const unproven = !isTabulated && advice === undefined && /^[a-z][a-z\d-]*$/.test(name);
  return {
    at,
    message: `\`ray start\` has no option \`--${name}\``,
    notes: unproven ? [`the options of ${version ? `Ray ${version}` : 'the Ray in this image'} are not known`] : [],
    help: advice ?? (closest ? `did you mean \`${closest}\`?` : 'remove it; `ray start --help` lists the options'),
    unproven,
  };
}

function* notInRelease({ name, at }: StartOption, flag: Flag, { version, proven }: RayRelease): Iterable<Finding> {
  const { added, removed } = flag;
  // An image of no known release is most likely a recent one.
  if (added && !isBefore(version, added[1])) return;
  const isSure = hasFlag(flag, version) === false;
  yield {
    at,
    message: `${version ? `Ray ${version}` : 'this Ray'} ${isSure ? 'has no' : 'may not have the'} option \`--${name}\``,
    notes: [added ? `Ray has it from ${added[1]} on` : `it is gone from Ray ${removed?.[1]} on`],
    help: entryOf(INSTEAD, name) ?? (added ? `use Ray ${added[1]} or later, or do without it` : 'remove it'),
    unproven: !isSure || !proven,
  };
}
