import type { Path } from './field';
import type { SourceLocation } from './report';

/** What the producer of an object knows of one of its fields. */
export interface Provenance {
  readonly location?: SourceLocation;
  /** The path of the construct that wrote the field. */
  readonly construct?: string;
  /** Rules that are suppressed there, each with its reason. */
  readonly suppressions?: ReadonlyMap<string, string>;
}

/** Asked only for findings, so it may do slow work. The path may lead to a field that is absent. */
export type Origin = (path: Path) => Provenance;

// A registered symbol, so that two copies of the library understand each other.
const ORIGIN = Symbol.for('rayfit.origin');

/** Records where an object came from, out of sight of serializers and comparisons. */
export function withOrigin<T extends object>(object: T, origin: Origin): T {
  return Object.defineProperty(object, ORIGIN, { value: origin, configurable: true });
}

export function originOf(object: unknown): Origin | undefined {
  return typeof object === 'object' && object !== null ? (object as { [ORIGIN]?: Origin })[ORIGIN] : undefined;
}

const backdrops = new WeakSet<object>();

/** Marks an object that a cluster holds already, and that the user did not give. */
export function asBackdrop<T extends object>(object: T): T {
  backdrops.add(object);
  return object;
}

export function isBackdrop(object: unknown): boolean {
  return backdrops.has(object as object);
}
