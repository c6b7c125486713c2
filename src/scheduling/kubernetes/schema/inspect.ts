import type { Finding } from '../../model/finding';
import { Manifest } from '../../model/manifest';
import type { Target } from '../../options';

/** A finding of the schema walk, with the id of the rule that reports it. */
export interface SchemaFault extends Finding {
  readonly rule: string;
}

/** An input value after the schema walk. */
export interface Inspection {
  readonly manifest: Manifest;
  /** Whether the body has the type that it claims, so that later rules can read it. */
  readonly readable: boolean;
  readonly faults: readonly SchemaFault[];
}

export function inspect(source: unknown, target: Target): Inspection {
  void target;
  return { manifest: new Manifest(source, source), readable: true, faults: [] };
}
