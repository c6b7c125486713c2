import type { IncomingMessage } from 'node:http';
import { Agent, request } from 'node:https';
import { text } from 'node:stream/consumers';
import type { LiveObject, Reference } from './objects';

export class ApiError extends Error {
  constructor(
    readonly code: number,
    message: string,
  ) {
    super(message);
  }
}

/** For `.catch()`: turns the given HTTP codes into undefined. */
export function ignoring(...codes: number[]): (error: unknown) => undefined {
  return (error) => {
    if (error instanceof ApiError && codes.includes(error.code)) return undefined;
    throw error;
  };
}

export interface Resource {
  readonly name: string;
  readonly kind: string;
  readonly namespaced: boolean;
  readonly verbs: readonly string[];
}

interface ListOptions {
  /** @default - every namespace */
  readonly namespace?: string;
  readonly labelSelector?: string;
  readonly fieldSelector?: string;
}

const STRICT = 'fieldValidation=Strict&fieldManager=conformance';

function groupPath(apiVersion: string): string {
  return apiVersion === 'v1' ? '/api/v1' : `/apis/${apiVersion}`;
}

/** A small client for the Kubernetes API. Every write has strict field validation. */
export class Api {
  private readonly agent: Agent;
  private readonly discovered = new Map<string, readonly Resource[]>();

  constructor(
    readonly url: string,
    ca: string,
    private readonly token: string,
  ) {
    this.agent = new Agent({ ca, keepAlive: true, maxSockets: 16 });
  }

  /** Creates an object, as `kubectl apply` does with a new one. */
  async create<T extends Reference>(object: T): Promise<LiveObject> {
    return this.send('POST', `${await this.collectionOf(object)}?${STRICT}`, object);
  }

  /** Server-side apply, which takes over fields that others own. */
  async apply<T extends Reference>(object: T): Promise<LiveObject> {
    const path = `${await this.pathOf(object)}?${STRICT}&force=true`;
    return this.send('PATCH', path, object, 'application/apply-patch+yaml');
  }

  async get<T = LiveObject>(object: Reference): Promise<T | undefined> {
    return this.send<T>('GET', await this.pathOf(object)).catch(ignoring(404));
  }

  async list<T = LiveObject>(apiVersion: string, kind: string, options: ListOptions = {}): Promise<T[]> {
    const { namespace, ...selectors } = options;
    const path = `${await this.collection(apiVersion, kind, namespace)}?${new URLSearchParams(selectors)}`;
    const { items } = await this.send<{ items: T[] }>('GET', path);
    return items.map((item) => ({ apiVersion, kind, ...item }));
  }

  /** An array is a JSON patch, and anything else a merge patch. */
  async patch(object: Reference, patch: object, subresource?: 'status'): Promise<LiveObject> {
    const path = `${await this.pathOf(object)}/${subresource ?? ''}?${STRICT}`;
    return this.send('PATCH', path, patch, `application/${Array.isArray(patch) ? 'json' : 'merge'}-patch+json`);
  }

  /** Deletes an object, if it exists (with `uid`, if given), at once. The garbage collector takes what it owns. */
  async delete(object: Reference, uid?: string): Promise<void> {
    const options = { gracePeriodSeconds: 0, propagationPolicy: 'Background', preconditions: { uid } };
    await this.send('DELETE', await this.pathOf(object), options).catch(ignoring(404, 409));
  }

  /** Every object of a kind, and then each one again as it is added or changed. It ends with the API server. */
  async *watch<T>(apiVersion: string, kind: string): AsyncGenerator<T> {
    const path = `${await this.collection(apiVersion, kind)}?watch=true&resourceVersion=0&timeoutSeconds=86400`;
    const response = await this.open('GET', path);
    if (response.statusCode !== 200) throw new ApiError(response.statusCode ?? 0, await text(response));
    let rest = '';
    for await (const chunk of response.setEncoding('utf8')) {
      const lines = (rest + chunk).split('\n');
      rest = lines.pop() ?? '';
      const events = lines.map((line) => JSON.parse(line) as { type: string; object: T });
      yield* events.filter(({ type }) => type === 'ADDED' || type === 'MODIFIED').map(({ object }) => object);
    }
  }

  /** The resources of a group version, without subresources. */
  async discover(apiVersion: string): Promise<readonly Resource[]> {
    const found = await this.send<{ resources: Resource[] }>('GET', groupPath(apiVersion)).catch(ignoring(404));
    const resources = found?.resources.filter(({ name }) => !name.includes('/')) ?? [];
    this.discovered.set(apiVersion, resources);
    return resources;
  }

  async isReady(): Promise<boolean> {
    const response = await this.open('GET', '/readyz').catch(() => undefined);
    return response?.resume().statusCode === 200;
  }

  async send<T>(method: string, path: string, body?: object, contentType?: string): Promise<T> {
    const response = await this.open(method, path, body, contentType);
    const content = await text(response);
    const code = response.statusCode ?? 0;
    if (code < 300) return JSON.parse(content) as T;
    throw new ApiError(code, content.startsWith('{') ? (JSON.parse(content) as { message: string }).message : content);
  }

  private open(method: string, path: string, body?: object, type = 'application/json'): Promise<IncomingMessage> {
    const content = body ? JSON.stringify(body) : '';
    const headers = {
      authorization: `Bearer ${this.token}`,
      'content-type': type,
      'content-length': Buffer.byteLength(content),
    };
    return new Promise((resolve, reject) => {
      const sent = request(this.url + path, { method, headers, agent: this.agent }, resolve);
      sent.on('error', (error: NodeJS.ErrnoException) => {
        // The server may close an idle connection just as it is used again.
        if (sent.reusedSocket && error.code === 'ECONNRESET') resolve(this.open(method, path, body, type));
        else reject(error);
      });
      sent.end(content);
    });
  }

  private async collection(apiVersion: string, kind: string, namespace?: string): Promise<string> {
    const matches = (resource: Resource): boolean => resource.kind === kind;
    const resource = this.discovered.get(apiVersion)?.find(matches) ?? (await this.discover(apiVersion)).find(matches);
    if (!resource) throw new ApiError(404, `no matches for kind "${kind}" in version "${apiVersion}"`);
    const scope = resource.namespaced && namespace ? `/namespaces/${encodeURIComponent(namespace)}` : '';
    return `${groupPath(apiVersion)}${scope}/${resource.name}`;
  }

  private collectionOf({ apiVersion, kind, metadata }: Reference): Promise<string> {
    return this.collection(apiVersion, kind, metadata?.namespace || 'default');
  }

  private async pathOf(object: Reference): Promise<string> {
    return `${await this.collectionOf(object)}/${encodeURIComponent(object.metadata?.name ?? '')}`;
  }
}
