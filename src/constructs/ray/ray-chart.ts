import { type ApiObject, type ApiObjectMetadata, Chart } from 'cdk8s';
import type { Construct, IConstruct } from 'constructs';
import type { RayClusterSpec } from '../../imports/types';
import { ELASTIC_ANNOTATION } from '../../scheduling/kueue/queue-name';
import type { Path } from '../../scheduling/model/field';
import { type KubernetesObject, Manifest } from '../../scheduling/model/manifest';
import { dns1035LabelFault } from '../../scheduling/model/names';
import { demandsDocument } from '../demands/demands';
import { enclosingChart } from '../props/chart-scope';
import { objectName } from '../props/object-name';
import { applyPatches, type Patch } from '../props/patch';
import { PropSite } from '../props/props-error';
import { type IQueue, namespaceOfQueue, queueLabels } from '../queues/queue';
import { surround } from '../surroundings';
import { headPortsOf } from '../surroundings/ports';
import { optionsOf, type Subject } from '../surroundings/subject';
import { targetOf } from '../synth/app-state';
import { enlist } from '../synth/hook';
import { lazily } from '../synth/lazily';
import { attributeParts } from '../synth/origins';
import { oncePerPass } from '../synth/render-pass';
import { clusterSpec } from './cluster-spec';
import { autoscaling } from './features/autoscaling';
import { commands } from './features/commands';
import { elasticGate } from './features/elastic-gate';
import { addFaultTolerance } from './features/fault-tolerance';
import type { RayFeature } from './features/feature';
import { headServices } from './features/head-services';
import { addServiceAccount, autoscalerToken } from './features/identity';
import { raySelectors } from './features/ray-taints';
import { addCheckpoints, nodeStorage } from './features/storage';
import { tokenAuth } from './features/token-auth';
import { headNode } from './head';
import { PRESETS } from './presets';
import type { RayChartProps } from './ray-chart-props';
import type { RayNode } from './ray-node';
import { Versions } from './versions';
import { declaredWorkers, Workers } from './workers';

const DEFAULT_GROUP = 'worker';
const OWNER_LABEL = 'rayfit/owner';

/** What all Ray charts share: a head, and the worker groups in their scope. */
export abstract class RayChart extends Chart {
  /** Restores `instanceof`, which cdk8s makes true of any chart for every subclass of `Chart`. @internal */
  static override [Symbol.hasInstance](value: unknown): value is RayChart {
    return Function.prototype[Symbol.hasInstance].call(this, value);
  }

  /** The Ray object's name. */
  readonly name: string;
  /** The Ray release. */
  readonly rayVersion: string;
  /** The queue that admits it, if there is one. */
  readonly queue?: IQueue;
  /** The Ray object, for a `JsonPatch`. */
  abstract readonly apiObject: ApiObject;

  /** @internal */
  protected readonly _site: PropSite;
  /** Call it through `lazily`, so that groups and features that are added later count. @internal */
  readonly _renderClusterSpec = oncePerPass(this, () => this.#buildClusterSpec());
  readonly #chartProps: RayChartProps;
  readonly #clusterPatch?: Patch<RayClusterSpec>;
  readonly #head: RayNode;
  readonly #features: RayFeature[];
  readonly #queueLabels: Record<string, string>;

  /**
   * @param chartProps Props that the subclass has parsed.
   * @param clusterPatch The user's patch of the cluster spec, wherever this kind keeps it.
   * @internal
   */
  protected constructor(scope: Construct, id: string, chartProps: RayChartProps, clusterPatch?: Patch<RayClusterSpec>) {
    const site = PropSite.of(scope, id);
    site.atMostOne(chartProps, 'image', 'pythonVersion');
    const { preset, queue } = chartProps;
    const name = objectName(chartProps.name, id, dns1035LabelFault, site.at('name'));
    const head = headNode(chartProps.head ?? {}, site.at('head'), { ...(preset && PRESETS[preset].head), queue });
    if (chartProps.createServiceAccount) site.atMostOne(chartProps, 'serviceAccount', 'createServiceAccount');
    const labels = queueLabels(chartProps, site);
    const namespace = chartProps.namespace ?? enclosingChart(scope)?.namespace ?? namespaceOfQueue(queue);
    super(scope, id, { namespace, labels: chartProps.labels });

    this.name = name;
    this.rayVersion = chartProps.rayVersion;
    this.queue = queue;
    this._site = site;
    this.#chartProps = chartProps;
    this.#clusterPatch = clusterPatch;
    this.#head = head;
    this.#queueLabels = labels;
    this.#features = [
      autoscaling(chartProps.autoscaler, site.at('autoscaler')),
      autoscalerToken,
      tokenAuth(chartProps.tokenAuth, site.at('tokenAuth')),
      commands(chartProps.beforeStart, chartProps.afterReady),
      nodeStorage,
    ];
    this._addFeature(raySelectors(chartProps, site));
    this._addFeature(headServices(chartProps.head ?? {}, site.at('head')));
    enlist(this, { validate: () => this._renderClusterSpec() });
    const { demands } = chartProps;
    if (demands)
      enlist(this, { documents: () => [demandsDocument(demands, this.apiObject.kind, this.name, namespace)] });
  }

  /** @internal */
  _addFeature(feature: RayFeature): void {
    this.#features.push(feature);
  }

  /** Ask while rendering, since the App may be configured later. @internal */
  get _versions(): Versions {
    return new Versions(this.rayVersion, targetOf(this));
  }

  /** Makes the Ray object with its name, queue and annotations. Its id must be `Resource`. @internal */
  protected _createObject(create: (metadata: ApiObjectMetadata) => ApiObject): ApiObject {
    // Kueue refuses an autoscaling cluster that is not marked as elastic.
    const elastic = lazily(() => (this._renderClusterSpec().enableInTreeAutoscaling ? 'true' : undefined));
    const annotations = { ...(this.queue && { [ELASTIC_ANNOTATION]: elastic }), ...this.#chartProps.annotations };
    const apiObject = create({ name: this.name, labels: this.#queueLabels, annotations });
    attributeParts(apiObject, (path, object) => this.#groupAt(path, object));
    if (this.queue && ['RayCluster', 'RayService'].includes(apiObject.kind)) {
      this._addFeature(elasticGate(this.#chartProps.annotations?.[ELASTIC_ANNOTATION]));
    }
    this.#addCompanions(apiObject);
    return apiObject;
  }

  /** Tells the pods of this object from all others, whatever KubeRay calls its clusters. @internal */
  protected get _ownerLabel(): string {
    return ownerLabelOf(this.apiObject.kind, this.name);
  }

  /** The address of a port of the head, through a Service. @internal */
  protected _addressOf(port: 'dashboard' | 'client' | 'serve', service: string): string {
    const host = this.namespace === undefined ? service : `${service}.${this.namespace}.svc`;
    return `${port === 'client' ? 'ray' : 'http'}://${host}:${headPortsOf(this._renderClusterSpec()).get(port)}`;
  }

  #addCompanions(apiObject: ApiObject): void {
    const { name, _site: site } = this;
    const props = this.#chartProps;
    const isCluster = apiObject.kind === 'RayCluster';
    const labels = { [OWNER_LABEL]: ownerLabelOf(apiObject.kind, name) };
    if (!isCluster) this._addFeature({ pod: () => ({ metadata: { labels } }) });
    const subject: Subject = {
      chart: this,
      name,
      apiObject,
      head: this.#head,
      podSelector: isCluster ? { 'ray.io/cluster': name } : labels,
      headService: apiObject.kind === 'RayCronJob' ? undefined : `${name}-head-svc`,
      clusterSpec: this._renderClusterSpec,
      addFeature: (feature) => this._addFeature(feature),
    };
    const account = optionsOf(props.createServiceAccount);
    if (account) addServiceAccount(subject, account);
    if (props.checkpoints) addCheckpoints(subject, props.checkpoints, site.at('checkpoints'));
    if (props.faultTolerance) addFaultTolerance(subject, props.faultTolerance, site.at('faultTolerance'));
    surround(subject, props, site);
  }

  #buildClusterSpec(): RayClusterSpec {
    const context = { versions: this._versions, head: this.#head, workers: this.#workers() };
    const patched = applyPatches(clusterSpec(this.#chartProps, context, this.#features), this.#clusterPatch);
    const clusterName = this.apiObject.kind === 'RayCluster' ? this.name : undefined;
    return this.#features.reduce((spec, { finish }) => finish?.(spec, { clusterName }) ?? spec, patched);
  }

  /** A preset's workers go beside the head, as does one worker for a cluster that would have nowhere to run a task. */
  #workers(): Workers[] {
    const { preset, head } = this.#chartProps;
    const declared = this._groups().flatMap((group) => declaredWorkers.get(group) ?? []);
    const isComplete = preset
      ? declared.some(({ name }) => name === DEFAULT_GROUP)
      : declared.length > 0 || head?.runsTasks || this.#clusterPatch?.workerGroupSpecs !== undefined;
    if (isComplete) return declared;
    const { image, imagePullPolicy, imagePullSecrets } = this.#head.props;
    const size = preset && PRESETS[preset].workers;
    const props = { ...size, ...this.#head.placement, image, imagePullPolicy, imagePullSecrets };
    return [new Workers(DEFAULT_GROUP, props, this._site), ...declared];
  }

  /** @internal */
  protected _groups(): IConstruct[] {
    return this.node.findAll().filter((each) => declaredWorkers.has(each) && Chart.of(each) === this);
  }

  /** Goes by the rendered name, since a patch may have moved the group. */
  #groupAt(path: Path, object: KubernetesObject): IConstruct | undefined {
    const depth = path.indexOf('workerGroupSpecs');
    if (depth < 0) return undefined;
    const name = new Manifest(object, object).root.at(...path.slice(0, depth + 2), 'groupName').value;
    const namesakes = this._groups().filter((group) => declaredWorkers.get(group)?.name === name);
    return namesakes.at(-1);
  }
}

function ownerLabelOf(kind: string, name: string): string {
  return `${kind.toLowerCase()}-${name}`;
}
