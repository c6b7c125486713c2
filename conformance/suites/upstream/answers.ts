import { analyze } from '../../../src/scheduling/analysis';
import { UNIT } from '../../../src/scheduling/model/quantity';
import type { Diagnostic } from '../../../src/scheduling/model/report';
import type { Resources } from '../../../src/scheduling/model/resources';
import type { CheckOptions } from '../../../src/scheduling/options';
import { RULES } from '../../../src/scheduling/rules';
import { REFUSING_STAGES, type Stage } from '../../../src/scheduling/rules/rule';
import { moduleVersion } from '../../rig/go';
import { type Amount, type Answer, ask, type Questions } from '../../rig/oracle';

/** Points rayfit at the releases that answer. */
export const OPTIONS: CheckOptions = { kuberayVersion: moduleVersion('kuberay'), featureGates: { RayCronJob: true } };

const STAGE_OF = new Map(RULES.map(({ id, stage }) => [id, stage]));
const IDLE = RULES.filter(({ stage, severity }) => severity !== 'error' || !REFUSING_STAGES.includes(stage));
const REFUSALS_ONLY: CheckOptions = { ...OPTIONS, rules: Object.fromEntries(IDLE.map(({ id }) => [id, 'off'])) };

/** Each input beside upstream's answer to the question that `asked` makes of it. */
export async function answered<Question extends keyof Questions, Input>(
  question: Question,
  inputs: readonly Input[],
  asked: (input: Input) => Questions[Question][0] = (input) => input as Questions[Question][0],
): Promise<[Input, Answer<Questions[Question][1]>][]> {
  const answers = await ask(question, inputs.map(asked));
  if (answers.length !== inputs.length) throw new Error(`${inputs.length} questions got ${answers.length} answers`);
  return answers.map((answer, index) => [inputs[index] as Input, answer]);
}

/** A check by the rules that can refuse an object, none of which may stop on an error of its own. */
export function analyzed(objects: readonly unknown[]): ReturnType<typeof analyze> {
  const analysis = analyze(objects, REFUSALS_ONLY);
  if (analysis.failures.length > 0) throw new Error(`${analysis.failures.join('\n')}\n${JSON.stringify(objects)}`);
  return analysis;
}

/** The errors that the rules of these stages find. */
export function errorsIn({ scope, ledger }: ReturnType<typeof analyze>, ...stages: readonly Stage[]): Diagnostic[] {
  return scope.inspections
    .flatMap(({ manifest }) => ledger.entryFor(manifest).diagnostics)
    .filter(({ rule, severity }) => severity === 'error' && stages.some((stage) => stage === STAGE_OF.get(rule)));
}

export function verdict(isAccepted: boolean): string {
  return isAccepted ? 'accepted' : 'refused';
}

/** Upstream's amounts as the scheduler counts them: CPU in thousandths, and all else in whole units. */
export function requested(amounts: Readonly<Record<string, Amount>>): Resources {
  const counted = (name: string, { milli, value }: Amount): bigint =>
    name === 'cpu' ? BigInt(milli) : BigInt(value) * UNIT;
  return new Map(Object.entries(amounts).map(([name, amount]) => [name, counted(name, amount)]));
}
