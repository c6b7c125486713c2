import type { RayJobSpec } from '../../../imports/types';
import { rayJobsOf, submissionModeOf } from '../../kuberay/cluster';
import type { Field } from '../../model/field';
import { parseScript } from '../../ray/shell/parse';
import { BACKQUOTE_EXPANSION, expandAsKubelet, shellQuote } from '../../ray/shell/quote';
import { rayJob } from '../examples';
import { defineRule } from '../rule';

const STEPS = 'cd /app && python train.py';
/** What the operator sets in the submitter's container. */
const SUBMITTER_VARIABLES = ['RAY_DASHBOARD_ADDRESS', 'RAY_JOB_SUBMISSION_ID', 'PYTHONUNBUFFERED'];

export const entrypointReadBySubmitter = defineRule({
  id: 'entrypoint-read-by-submitter',
  severity: 'warning',
  stage: 'ray',
  summary: "The submitter's shell acts on a part of the job that was meant for the cluster.",
  explanation: `KubeRay pastes \`entrypoint\`, unquoted, after \`ray job submit ... --\` in a bash script. So \`&&\`, \`;\`, \`|\`,
redirections and further lines run in the submitter, and variables take the submitter's values. A comment or a lone
quote is a syntax error, and the job is never submitted. Wrap the whole entrypoint as \`bash -c '...'\`. The submitter
also expands variables and backticks in \`runtimeEnvYAML\`. \`HTTPMode\` sends both as they are.`,
  example: () => ({
    bad: [rayJob({ spec: { entrypoint: STEPS } })],
    good: [rayJob({ spec: { entrypoint: `bash -c ${shellQuote(STEPS)}` } })],
  }),
  *check(scope) {
    for (const job of rayJobsOf(scope).filter(usesGeneratedScript)) {
      const { entrypoint = '', runtimeEnvYAML = '', submitterPodTemplate } = job.value;
      const own = submitterPodTemplate?.spec?.containers[0];
      const isSet = (name: string): boolean =>
        SUBMITTER_VARIABLES.includes(name) || !!own?.envFrom?.length || !!own?.env?.some((each) => each.name === name);

      const fault = entrypointFault(entrypoint.trim(), isSet);
      if (fault) {
        const help = "wrap it as `bash -c '...'`, so that the cluster's shell reads it, or put it in a script";
        yield { at: job.get('entrypoint'), message: `the submitter's shell ${fault}`, help };
      }
      const unfolded = runtimeEnvYAML.replace(/(^|\s)#.*/g, '').replace(/\s+/g, ' ');
      const variable = expansionIn(unfolded.replaceAll(BACKQUOTE_EXPANSION, ''), isSet);
      if (variable) {
        const message = `the submitter's shell expands ${variable} in \`runtimeEnvYAML\` before Ray sees it`;
        yield { at: job.get('runtimeEnvYAML'), message, help: 'write the value itself, or use `HTTPMode`' };
      }
    }
  },
});

function usesGeneratedScript(job: Field<RayJobSpec>): boolean {
  const mode = submissionModeOf(job);
  const hasOwnCommand = (job.value.submitterPodTemplate?.spec?.containers[0]?.command ?? []).length > 0;
  return mode === 'SidecarMode' || (mode === 'K8sJobMode' && !hasOwnCommand);
}

function entrypointFault(entrypoint: string, isSet: (name: string) => boolean): string | undefined {
  const text = expandAsKubelet(entrypoint, (name) => (isSet(name) ? 'value' : undefined));
  const script = parseScript(`{ submit ${text} ; }`);
  if (script.status === 'invalid') return `finds a syntax error in \`entrypoint\`, so the job is never submitted`;
  const [command, next] = script.status === 'valid' ? script.commands : [];
  if (!command) return undefined;
  if (next)
    return `runs what follows ${command.end === '\n' ? 'the first line' : `\`${command.end}\``} of \`entrypoint\` itself`;
  if (command.redirected) return 'applies the redirection in `entrypoint` to `ray job submit`';
  const [variable] = command.words.flatMap(({ text: word, known }) => (known ? [] : (expansionIn(word, isSet) ?? [])));
  return variable && `expands ${variable} in \`entrypoint\`, not the cluster`;
}

/** The first substitution, or variable that the submitter lacks, as a phrase. What follows a `$` may be a secret. */
function expansionIn(text: string, isSet: (name: string) => boolean): string | undefined {
  const found = [...text.matchAll(/`|\$[({]?([A-Za-z_]\w*)/g)].find(([, name]) => !name || !isSet(name));
  return found && (found[0].startsWith('$(') || !found[1] ? 'a command substitution' : 'a variable');
}
