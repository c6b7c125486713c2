import type { App } from 'cdk8s';
import type { IConstruct } from 'constructs';
import { check } from '../../scheduling/check';
import type { KubernetesObject } from '../../scheduling/model/manifest';
import type { Report } from '../../scheduling/model/report';
import type { CheckOptions } from '../../scheduling/options';
import { RULES } from '../../scheduling/rules';
import { unknownRuleHelp } from '../../scheduling/valid-options';
import { type PropIssue, PropsError } from '../props/props-error';
import { appStateOf } from './app-state';
import { suppressionsOn, withConstructOrigin } from './origins';
import { RenderPass } from './render-pass';

/** All that an App comes to. */
export interface RenderedApp {
  /** What is deployed, in the order of the construct tree. `originOf` gives each one's construct. */
  readonly objects: readonly KubernetesObject[];
  /** The local `rayfit/v1` documents, such as node pools. */
  readonly documents: readonly KubernetesObject[];
  readonly report: Report;
}

/** Renders and checks a whole App. It prints nothing, and throws on no finding. */
export function renderApp(app: IConstruct): RenderedApp {
  const { objects, documents } = renderObjects(app);
  return { objects, documents, report: check([...documents, ...objects], appStateOf(app).configured?.options) };
}

/** Renders a whole App, for a caller that does the check itself. */
export function renderObjects(app: IConstruct): Omit<RenderedApp, 'report'> {
  const { configured, contributions } = appStateOf(app);
  return RenderPass.run(app, (pass) => {
    const parts = pass.constructs.flatMap((construct) =>
      (contributions.get(construct) ?? []).map((contribution) => ({ construct, ...contribution })),
    );
    const issues = [...parts.flatMap(({ validate }) => issuesOf(validate)), ...unknownRules(pass, configured?.options)];
    if (issues.length > 0) throw new PropsError(distinct(issues));

    const objects = pass.apiObjects.map((apiObject) => pass.render(apiObject));
    const documents = parts.flatMap(({ construct, documents: make }) =>
      (make?.() ?? []).map((document) => withConstructOrigin(document, construct)),
    );
    return { objects, documents };
  });
}

/** A misspelt suppression would accept nothing, and nobody would know. */
function unknownRules({ constructs }: RenderPass, { customRules = [] }: CheckOptions = {}): PropIssue[] {
  const ids = new Set([...RULES, ...customRules].map(({ id }) => id));
  return constructs.flatMap((construct) =>
    suppressionsOn(construct)
      .filter(({ rule }) => !ids.has(rule))
      .map(({ rule, site }) =>
        site.at('rule').issue(`of a suppression is \`${rule}\`, which no rule is named`, unknownRuleHelp(rule, ids)),
      ),
  );
}

/** Several constructs may ask for one render, and each then meets its fault. */
function distinct(issues: readonly PropIssue[]): PropIssue[] {
  return [...new Map(issues.map((issue) => [JSON.stringify(issue), issue])).values()];
}

function issuesOf(validate: (() => void) | undefined): readonly PropIssue[] {
  try {
    validate?.();
    return [];
  } catch (error) {
    if (error instanceof PropsError) return error.issues;
    throw error;
  }
}

/** Checks the whole App as a synth would, and returns the findings in place of throwing or printing them. */
export function checkApp(app: App): Report {
  return renderApp(app).report;
}
