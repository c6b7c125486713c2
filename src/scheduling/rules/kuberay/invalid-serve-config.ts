import { mappingFault } from '../../kuberay/embedded-yaml';
import { isMapping } from '../../model/mapping';
import { parseYaml } from '../../yaml';
import { rayService } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { eachCluster } from './checks';

export const invalidServeConfig = defineRule({
  id: 'invalid-serve-config',
  severity: 'warning',
  stage: 'advice',
  summary: 'The `serveConfigV2` of a RayService is missing, is not a YAML mapping, or has no applications.',
  explanation: `The operator reads the text only once the cluster is up. With nothing to deploy, the cluster keeps
running and the RayService never becomes ready.`,
  example: () => ({ bad: [rayService({ spec: { serveConfigV2: 'applications: [' } })], good: [rayService()] }),
  check: eachCluster(({ service }) => {
    const at = service?.get('serveConfigV2');
    const problem = at && configProblem(at.value ?? '');
    return problem
      ? fault(
          at,
          `\`serveConfigV2\` ${problem}`,
          'write a `|` block with a list of `applications`, as `serve build` prints it',
        )
      : [];
  }),
});

function configProblem(text: string): string | undefined {
  const parsed = parseYaml(text);
  const applications = 'value' in parsed && isMapping(parsed.value) ? parsed.value.applications : undefined;
  if (Array.isArray(applications) && applications.length > 0) return undefined;
  return mappingFault(text) ?? 'lists no `applications`';
}
