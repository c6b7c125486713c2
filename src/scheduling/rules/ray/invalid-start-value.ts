import type { Finding } from '../../model/finding';
import { parseQuantity, wholeUnits } from '../../model/quantity';
import { isAtLeast } from '../../model/versions';
import { type RayStart, textOption } from '../../ray/start';
import { expectedValue, type Flag, START_FLAGS } from '../../ray/start/flags';
import type { StartOption } from '../../ray/start/options';
import { defineRule } from '../rule';
import { eachStart, withParams, workersExample } from './shared';

/** An earlier worker may ignore `temp-dir`, and take the head's. */
const WORKER_TEMP_DIR_BY = '2.56';
const NEED_ISOLATION = ['cgroup-path', 'system-reserved-cpu', 'system-reserved-memory'];

export const invalidStartValue = defineRule({
  id: 'invalid-start-value',
  severity: 'error',
  stage: 'ray',
  summary: 'An option of `ray start` has a value that Ray refuses.',
  explanation: `\`ray start\` exits with "Invalid value", and the pod never joins. Counts are plain integers and sizes are
bytes, so \`500m\`, \`0.5\` and \`1Gi\` all fail. A switch takes no value: write \`"true"\`, which KubeRay turns into the
bare switch. \`temp-dir\` must be absolute, and the settings of resource isolation need \`enable-resource-isolation\`.`,
  example: () => workersExample(withParams({ 'num-cpus': '500m' }), withParams({ 'num-cpus': '1' })),
  check: eachStart(function* (start) {
    for (const option of start.options.values()) {
      const flag = START_FLAGS.get(option.name);
      // `resources` has a rule of its own.
      const fault = flag && option.name !== 'resources' ? typeFault(option, flag) : undefined;
      if (fault) yield fault;
    }
    yield* settingFaults(start);
  }),
});

function typeFault({ name, value, detached, at }: StartOption, flag: Flag): Finding | undefined {
  const expected = value?.known ? expectedValue(flag, value.text) : undefined;
  if (detached && (value === undefined || value.text.startsWith('--'))) {
    return {
      at,
      message: `\`--${name}\` is left without a value${value ? ', and takes the next option for one' : ''}`,
      help: 'give it a value; in `rayStartParams`, `true` stands for a bare switch',
      unproven: value !== undefined && expected === undefined,
    };
  }
  if (!value || !expected) return undefined;
  const given = flag.type === 'json' ? 'what the shell leaves of this' : `\`${value.text}\``;
  return { at, message: `\`--${name}\` takes ${expected}, not ${given}`, help: helpFor(flag, value.text) };
}

function helpFor({ type }: Flag, text: string): string {
  if (type === 'switch') return 'write "true" to switch it on, or leave it out';
  if (type === 'json') return `put the JSON in single quotes, inside the string: "'{...}'"`;
  const amount = type === 'integer' ? parseQuantity(text) : undefined;
  return amount === undefined ? 'correct the value, or leave the option out' : `write "${wholeUnits(amount)}"`;
}

function* settingFaults(start: RayStart): Iterable<Finding> {
  const { options, complete } = start;
  const tempDir = options.get('temp-dir');
  if (tempDir?.value?.known && !tempDir.detached && !tempDir.value.text.startsWith('/')) {
    const message = `\`--temp-dir\` must be an absolute path, not \`${tempDir.value.text}\``;
    const unproven = !start.group.isHead && !isAtLeast(start.release.version, WORKER_TEMP_DIR_BY);
    yield { at: tempDir.at, message, help: 'start it with `/`', unproven };
  }
  if (!complete || options.has('enable-resource-isolation')) return;
  for (const { name, at } of options.values()) {
    if (!NEED_ISOLATION.includes(name) || Number(textOption(start, name) ?? 0) === 0) continue;
    const message = `\`--${name}\` is refused without \`--enable-resource-isolation\``;
    yield { at, message, help: 'add `enable-resource-isolation: "true"`, or remove it' };
  }
}
