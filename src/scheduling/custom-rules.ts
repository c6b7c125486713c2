import type { PodTemplateSpec } from '../imports/types';
import type { Finding } from './model/finding';
import { describeObject, type KubernetesObject, type Manifest } from './model/manifest';
import { isMapping } from './model/mapping';
import type { Severity } from './model/report';
import { workloadsOf } from './readers';
import type { Rule } from './rules/rule';
import type { Scope } from './scope';

/** What a rule of your own says of one fault. */
export interface CustomFinding {
  /** A short headline. */
  readonly message: string;
  /** What to change. */
  readonly help: string;
  /** The keys and indexes that lead to the field, which may be absent. @default - the whole object */
  readonly path?: readonly (string | number)[];
  /** The evidence. @default - none */
  readonly notes?: readonly string[];
}

/** Identical pods that an object leads to. */
export interface CustomRulePodSet {
  /** `head`, a worker group's name, a role, or `main`. */
  readonly name: string;
  /** The pods asked for at creation. */
  readonly count: number;
  /** The pod, with what its operator adds. */
  readonly template: PodTemplateSpec;
  /** Where the object holds that template. */
  readonly path: readonly (string | number)[];
}

/** What a rule of your own sees beside the object. */
export interface CustomRuleContext {
  /** Every object that the rule is called for. */
  readonly objects: readonly KubernetesObject[];
  /** The object's pods. Empty when it is not a workload. */
  readonly podSets: readonly CustomRulePodSet[];
}

/** A rule of your own. It runs after the built-in rules, and is configured and suppressed as they are. */
export interface CustomRule {
  /** A prefix of your own, a dot and a name: `acme.missing-owner`. No built-in rule will ever have a dot. */
  readonly id: string;
  /** An `error` fails the check and the synth. */
  readonly severity: Severity;
  /** One sentence. */
  readonly summary: string;
  /** Markdown, for `rayfit explain`. @default - none */
  readonly explanation?: string;
  /** Called once for each object, as written, that a cluster would accept. It must not change its arguments. */
  readonly check: (object: KubernetesObject, context: CustomRuleContext) => Iterable<CustomFinding> | undefined;
}

/** Gives a rule of your own its types. Pass the result in `customRules`. */
export function defineRule(rule: CustomRule): CustomRule {
  return rule;
}

/** What the check needs of a rule in order to run it. */
export type RunnableRule = Pick<Rule, 'id' | 'severity' | 'stage' | 'optIn' | 'check'>;

export function runnable(rule: CustomRule): RunnableRule {
  return {
    id: rule.id,
    severity: rule.severity,
    stage: 'advice',
    *check(scope) {
      const manifests = acceptedIn(scope);
      const objects = manifests.map(({ source }) => source as KubernetesObject);
      const podSets = podSetsIn(scope);
      for (const manifest of manifests) {
        yield* findingsOn(manifest, rule, { objects, podSets: podSets.get(manifest) ?? [] });
      }
    },
  };
}

function acceptedIn(scope: Scope): Manifest[] {
  const manifests = scope.inspections.filter(({ readable }) => readable).map(({ manifest }) => manifest);
  const refused = new Set(scope.refused(...new Set(manifests.flatMap(({ type }) => type ?? []))));
  return manifests.filter((manifest) => !refused.has(manifest) && isMapping(manifest.source));
}

function podSetsIn(scope: Scope): Map<Manifest, CustomRulePodSet[]> {
  return new Map(
    workloadsOf(scope).map(({ manifest, podSets, copies }) => [
      manifest,
      podSets.map(({ name, count, template }) => ({
        name,
        count: count * copies,
        template: structuredClone(template.value),
        path: template.path,
      })),
    ]),
  );
}

function findingsOn(manifest: Manifest, rule: CustomRule, context: CustomRuleContext): Finding[] {
  try {
    const findings = rule.check(manifest.source as KubernetesObject, context) ?? [];
    if (typeof findings !== 'object' || !(Symbol.iterator in findings)) {
      throw new Error('`check` must return a list of findings, and cannot be async');
    }
    return [...findings].map((finding) => toFinding(finding, manifest));
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new Error(`${reason} (on ${describeObject(manifest.reference)})`, { cause });
  }
}

function toFinding({ message, help, path = [], notes = [] }: CustomFinding, manifest: Manifest): Finding {
  if (![path, notes].every(Array.isArray) || ![message, help, ...notes].every((text) => typeof text === 'string')) {
    throw new Error('a finding needs `message` and `help` as text, and takes `path` and `notes` as lists');
  }
  return { at: manifest.root.at(...path), message, help, notes };
}
