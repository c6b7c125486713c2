import { isBefore } from '../../model/versions';
import { object } from '../examples';
import { defineAdmissionRule, workerExample } from './pod-rule';
import { baselineBreaches, restrictedBreaches } from './security-standards';

const ENFORCE = 'pod-security.kubernetes.io/enforce';
/** The standards of this release and later refuse at least what is checked here. */
const OLDEST_KNOWN = '1.25';

export const podSecurityViolation = defineAdmissionRule({
  id: 'pod-security-violation',
  summary: 'A pod breaks the Pod Security Standard that its Namespace enforces.',
  explanation: `The API server refuses the pod with \`violates PodSecurity "baseline:latest"\`, and only the operator's
events say so. It is judged when the Namespace is in view, with the label \`${ENFORCE}\`.

\`baseline\` bars the host's network, ports and paths, privileged containers, and capabilities such as \`IPC_LOCK\` and
\`SYS_PTRACE\`. \`restricted\` also asks each container to run as a user other than root, to drop all capabilities, to
forbid privilege escalation and to have a seccomp profile. That includes KubeRay's autoscaler, through
\`autoscalerOptions.securityContext\`, and a RayJob's submitter, through \`submitterPodTemplate\`.`,
  example: workerExample({ container: { securityContext: { capabilities: { add: ['SYS_PTRACE'] } } } }, {}, [
    object('v1', 'Namespace', 'default', { metadata: { labels: { [ENFORCE]: 'baseline' } } }),
  ]),
  *faults(pod, scope) {
    const namespace = scope.find('Namespace', pod.namespace);
    const level = namespace?.label(ENFORCE);
    if (!namespace || (level !== 'baseline' && level !== 'restricted')) return;
    const [first, ...rest] = [...baselineBreaches(pod), ...(level === 'restricted' ? restrictedBreaches(pod) : [])];
    if (first === undefined) return;
    yield {
      at: first.at,
      message: `${first.text}, which the \`${level}\` standard of namespace \`${namespace.name}\` refuses`,
      notes: [
        ...rest.map(({ text }) => `also, ${text}`),
        { text: 'the namespace enforces it', at: namespace.labels.at(ENFORCE) },
      ],
      help: `change the pod, or give the namespace a more lenient \`${ENFORCE}\``,
      unproven: isBefore(namespace.label(`${ENFORCE}-version`), OLDEST_KNOWN),
    };
  },
});
