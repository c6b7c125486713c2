import * as pulumi from '@pulumi/pulumi';
import type { App } from 'cdk8s';
import { Construct, type IConstruct } from 'constructs';
import { z } from 'zod';
import { parseProps } from '../constructs/props/parse-props';
import { PropSite } from '../constructs/props/props-error';
import { codeOnly, strictProps } from '../constructs/props/schemas';
import { SynthError } from '../constructs/synth/synth-error';
import { formatDiagnostic } from '../report/text';
import type { Labels } from '../scheduling/model/labels';
import { describeObject, type KubernetesObject } from '../scheduling/model/manifest';
import type { Report } from '../scheduling/model/report';
import { didYouMean } from '../scheduling/model/spelling';
import { deploymentOf, type Item, mainObjectOf } from './deployment';
import { inOrder } from './order';
import { resolveText } from './outputs';
import { readinessAnnotations } from './readiness';
import { ObjectResource } from './resource';
import { autoscalerFields, FORCE, withStatedReplicas } from './updates';

/** Arguments of `Manifests`. */
export interface ManifestsArgs {
  /** The complete App. It needs no `synth()`. */
  readonly app: App;
  /** Waits until each object is ready: all of them, or those in these constructs. @default false */
  readonly waitForReady?: boolean | readonly IConstruct[];
  /**
   * Lets an update overwrite what the autoscaler, Kueue or a person has written: in all objects, or in those of these
   * constructs. @default false - such an update fails, and leaves the object as it is
   */
  readonly forceUpdates?: boolean | readonly IConstruct[];
}

type Selection = ManifestsArgs['waitForReady'];

const selection = z
  .union(
    [z.boolean(), z.array(codeOnly<IConstruct>((each) => Construct.isConstruct(each)))],
    'give `true`, `false` or a list of constructs',
  )
  .optional();

const argsSchema = strictProps<ManifestsArgs>({
  app: z.custom<App>((app) => Construct.isConstruct(app) && app.node.root === app, 'give a cdk8s `App`'),
  waitForReady: selection,
  forceUpdates: selection,
});

/** What Pulumi does not hand from a component to its children, or only in recent releases. */
const PASSED_OPTIONS = [
  'customTimeouts',
  'deletedWith',
  'dependsOn',
  'hideDiffs',
  'ignoreChanges',
  'pluginDownloadURL',
  'replaceOnChanges',
  'retainOnDelete',
  'version',
] as const satisfies (keyof pulumi.ResourceOptions)[];

/** Checks a cdk8s App, and deploys each of its objects as a child resource. */
export class Manifests extends pulumi.ComponentResource {
  /** The check's verdicts and warnings. */
  readonly report: Report;
  /** Every child, each after those that it needs. */
  readonly resources: readonly ObjectResource[];
  private readonly children = new Map<Item, ObjectResource>();

  /** Throws a `SynthError` or a `PropsError` before it registers anything. */
  constructor(name: string, args: ManifestsArgs, options: pulumi.ComponentResourceOptions = {}) {
    const { app, waitForReady, forceUpdates } = parseArgs(args, PropSite.ofCall('Manifests'));
    const { items, report, errors } = deploymentOf(app);
    for (const warning of report.diagnostics.filter(({ severity }) => severity === 'warning')) {
      void pulumi.log.warn(formatDiagnostic(warning));
    }
    SynthError.throwOnErrors(report, errors);
    const graph = inOrder(app, items);
    super('rayfit:index:Manifests', name, {}, options);

    const passed = Object.fromEntries(PASSED_OPTIONS.flatMap((key) => (key in options ? [[key, options[key]]] : [])));
    for (const [item, needs] of graph) {
      const { manifest, key } = item;
      const isForced = isSelected(item, forceUpdates);
      const object = annotated(isForced ? withStatedReplicas(manifest) : manifest.body, {
        ...readinessAnnotations(manifest, isSelected(item, waitForReady)),
        ...(isForced && FORCE),
      });
      const dependsOn = [...needs].flatMap((need) => this.children.get(need) ?? []);
      const own = { parent: this, dependsOn, ignoreChanges: autoscalerFields(manifest) };
      this.children.set(item, new ObjectResource(`${name}:${key}`, object, pulumi.mergeOptions(passed, own)));
    }
    this.report = report;
    this.resources = [...this.children.values()];
    this.warnOfLateConstructs(app);
    this.registerOutputs({});
  }

  /** The child for a construct's object: a Ray chart's RayCluster, say, or a raw ApiObject. */
  resourceOf(construct: IConstruct): ObjectResource {
    const main = mainObjectOf(construct);
    const [, found] = [...this.children].find(([{ apiObject }]) => apiObject === main) ?? [];
    if (found) return found;
    throw new Error(`\`${construct.node.path}\` has no one object of its own here; use \`getResource(kind, name)\``);
  }

  /** The child for an object. The namespace is needed only where several have the name. */
  getResource(kind: string, name: string, namespace?: string): ObjectResource {
    const ofKind = [...this.children].filter(([{ manifest }]) => manifest.kind === kind);
    const [found, other] = ofKind.filter(
      ([{ manifest }]) => manifest.reference.name === name && (namespace ?? manifest.namespace) === manifest.namespace,
    );
    const wanted = describeObject({ kind, name, namespace });
    if (other) throw new Error(`there is more than one ${wanted}; give its namespace`);
    if (found) return found[1];
    const known = [...this.children.keys()].map(({ manifest }) => describeObject(manifest.reference));
    throw new Error(`there is no ${wanted}; ${didYouMean(wanted, known) ?? '`resources` has every child'}`);
  }

  /**
   * A string from the constructs, such as a Ray chart's address, as an Output. Its placeholders are replaced, and
   * whatever uses it comes after every child.
   */
  output(text: string): pulumi.Output<string> {
    if (typeof text !== 'string') throw new TypeError('`output` takes a string, such as the address of a Ray chart');
    const urns = pulumi.all(this.resources.map(({ urn }) => urn));
    return pulumi.all([resolveText(text, 'output()'), urns]).apply(([resolved]) => resolved);
  }

  private warnOfLateConstructs(app: App): void {
    const known = new Set(app.node.findAll());
    this.urn.apply(() => {
      const late = app.node.findAll().find((construct) => !known.has(construct));
      if (late) void pulumi.log.warn(`\`${late.node.path}\` is not deployed: make it before \`Manifests\``, this);
    });
  }
}

function parseArgs(given: ManifestsArgs, site: PropSite): ManifestsArgs {
  const args = parseProps(argsSchema, given, site);
  for (const key of ['waitForReady', 'forceUpdates'] as const) {
    const chosen = args[key];
    const stray = typeof chosen === 'object' ? chosen.find(({ node }) => node.root !== args.app) : undefined;
    if (stray) throw site.at(key).error(`has \`${stray.node.path}\`, which is in another App`, 'take it out');
  }
  return args;
}

function isSelected({ apiObject }: Item, chosen: Selection = false): boolean {
  return typeof chosen === 'boolean' ? chosen : apiObject.node.scopes.some((scope) => chosen.includes(scope));
}

/** The object's own annotations win. */
function annotated(object: KubernetesObject, added: Labels): KubernetesObject {
  if (Object.keys(added).length === 0) return object;
  return { ...object, metadata: { ...object.metadata, annotations: { ...added, ...object.metadata?.annotations } } };
}
