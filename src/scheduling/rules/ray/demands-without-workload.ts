import { RAY_KINDS } from '../../kuberay/cluster';
import { notChecked } from '../../model/finding';
import { describeObject } from '../../model/manifest';
import { didYouMean } from '../../model/spelling';
import { isUnresolved } from '../../model/unresolved';
import { listed } from '../../model/wording';
import { clusterRunning, workloadsNamedBy } from '../../ray/demands';
import { rayCluster } from '../examples';
import { defineRule } from '../rule';
import { demands } from './shared';

const TASKS = { tasks: [{ name: 'parse' }] };

export const demandsWithoutWorkload = defineRule({
  id: 'demands-without-workload',
  severity: 'error',
  stage: 'ray',
  summary: 'A Demands document does not name exactly one Ray workload among those being checked.',
  explanation: `Its demands would go unjudged. \`spec.workload\` names a RayCluster, RayJob, RayService or RayCronJob in the
document's own namespace, with a \`kind\` where two share the name. It is a warning when no Ray workload at all is in
view, since the files may be checked apart.`,
  example: () => ({ bad: [rayCluster(), demands(TASKS, 'dmeo')], good: [rayCluster(), demands(TASKS)] }),
  *check(scope) {
    for (const document of scope.all('Demands')) {
      const at = document.root.get('spec').get('workload');
      const { kind = 'Ray workload', name } = at.value;
      const named = workloadsNamedBy(document, scope);
      if (named.length > 1) {
        const message = `${listed(named.map((each) => each.kind))} are all named \`${name}\``;
        yield { at, message, help: 'add `kind`' };
      } else if (named[0]) {
        if (!clusterRunning(named[0], scope))
          yield notChecked(document, 'the cluster that its job selects is not in view');
      } else if (scope.refused(...RAY_KINDS).some((each) => each.name === name)) {
        yield notChecked(document, `\`${name}\` has an error, so its groups are not known`);
      } else if ([document, ...scope.all(...RAY_KINDS)].some((each) => isUnresolved(each.name + each.namespace))) {
        yield notChecked(document, 'which workload it names is not known until deployment');
      } else {
        const inView = scope.all(...RAY_KINDS);
        const namesake = inView.find((each) => each.name === name);
        const near = didYouMean(
          name,
          inView.map((each) => each.name),
        );
        yield {
          at,
          message: `no ${kind} \`${name}\` is in view in the namespace \`${document.namespace}\``,
          notes: namesake ? [{ text: `there is ${describeObject(namesake.reference)}`, at: namesake.nameField }] : [],
          help: namesake ? 'give the document its kind and namespace' : (near ?? 'check it together with the workload'),
          unproven: inView.length === 0,
        };
      }
    }
  },
});
