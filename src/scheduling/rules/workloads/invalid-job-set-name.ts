import type { ReplicatedJob } from '../../../imports/types';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { dns1035LabelFault } from '../../model/names';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { jobSet, replicatedJob } from './examples';
import { each, jobSetsOf, replicatedJobsOf } from './views';

export const invalidJobSetName = defineRule({
  id: 'invalid-job-set-name',
  severity: 'error',
  stage: 'object',
  summary: 'A JobSet leads to a name that is not a DNS-1035 label.',
  explanation: `Jobs are named \`<set>-<job>-<index>\`, and the pods of an Indexed Job add their own index and five
random characters. The webhook refuses a JobSet if the longest of these has over 63 characters, a dot or a capital, or
starts with a digit. \`groupName\` and \`network.subdomain\` have the same form. A TrainJob gives its name to its
JobSet.`,
  example: () => {
    const objects = (name: string): object[] => [jobSet([replicatedJob(name)])];
    return { bad: objects('Workers'), good: objects('workers') };
  },
  check: each(jobSetsOf, function* (spec) {
    const subdomain = spec.get('network').get('subdomain');
    if (subdomain.value) yield* labelFaults(subdomain, 'subdomain', subdomain.value);
    for (const replicated of replicatedJobsOf(spec)) {
      yield* labelFaults(replicated.get('groupName'), 'group name', replicated.value.groupName ?? 'default');
      yield* generatedFaults(replicated);
    }
  }),
});

function labelFaults(at: Field, noun: string, name: string, help = 'choose a shorter or plainer name'): Finding[] {
  const problem = dns1035LabelFault(name);
  return problem ? fault(at, `the ${noun} \`${name}\` ${problem}`, help) : [];
}

function generatedFaults(replicated: Field<ReplicatedJob>): Finding[] {
  const { manifest } = replicated;
  const { name, replicas = 1, template } = replicated.value;
  const { completionMode = 'Indexed', completions } = template.spec ?? {};
  const at =
    manifest.type === 'JobSet' && !dns1035LabelFault(manifest.name) ? replicated.get('name') : manifest.nameField;
  const jobName = `${manifest.name}-${name}-${replicas - 1}`;
  const help = `give the ${manifest.kind} or the replicated job a shorter or plainer name`;
  if (completionMode !== 'Indexed') return labelFaults(at, 'Job name', jobName, help);
  // The webhook passes over a Job with the default of one completion, but the API server does not.
  if (completions === undefined) return labelFaults(at, 'host name', `${jobName}-0`, help);
  return labelFaults(at, 'pod name', `${jobName}-${completions - 1}-xxxxx`, help);
}
