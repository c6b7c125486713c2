import type { Construct } from 'constructs';
import type { z } from 'zod';
import { parseProps } from '../constructs/props/parse-props';
import { type PropIssue, PropsError, PropSite } from '../constructs/props/props-error';
import { type ConstructSuppression, suppress } from '../constructs/synth/origins';
import { formatPath, type Path } from '../scheduling/model/field';
import { isMapping } from '../scheduling/model/mapping';
import { cached } from '../scheduling/model/memoize';
import { unknownRuleHelp } from '../scheduling/valid-options';
import type { Fault } from './faults';
import type { EntryType, Mapping, Section } from './format';
import { PlainProps } from './plain-props';
import { type ConfigSource, startsWith, valueAt } from './source';

/** The constructs library rewrites a slash or a line break in an id, and takes `constructor` for one that is in use. */
export function idFor(name: string): string {
  return name in Object.prototype ? `%${name}` : name.replace(/[%/\n]/g, encodeURIComponent);
}

/** Makes a file's entries into constructs. It goes on after a fault, so that all are told at once. */
export class Entries {
  readonly faults: Fault[] = [];
  private readonly names = new Map<Section, Map<string, Construct | undefined>>();
  private readonly pathsOfConstructs = new Map<string, Path>();
  private readonly suppressedRules: { rule: string; path: Path }[] = [];

  constructor(private readonly source: ConfigSource) {}

  /** The paths of the entries of a list. */
  in(...list: Path): Path[] {
    const entries = valueAt(this.source.value, list);
    return Array.isArray(entries) ? entries.map((_, index) => [...list, index]) : [];
  }

  /** The entry that made a construct, or the nearest of its scopes. */
  pathOf(construct: string): Path {
    const scope = construct.slice(0, Math.max(0, construct.lastIndexOf('/')));
    return this.pathsOfConstructs.get(construct) ?? (construct === '' ? [] : this.pathOf(scope));
  }

  /** As `pathOf`, or the prop that a part of the entry's construct is named after, such as `mlflow`. */
  authorOf(construct: string): Path {
    const entry = this.pathOf(construct);
    const parts = construct.toLowerCase().split('/').slice(2);
    if (this.pathsOfConstructs.has(construct)) return entry;
    const props = Object.keys(valueAt(this.source.value, entry) ?? {});
    const prop = props.find((each) => parts.includes(each.toLowerCase()));
    return prop === undefined ? entry : [...entry, prop];
  }

  /** The checked value at a path, or undefined if it has a fault. */
  parse<T>(schema: z.ZodType<T>, path: Path, defaults: Mapping = {}): T | undefined {
    const reader = new PlainProps(this.source, this.names);
    const value = reader.read(valueAt(this.source.value, path), schema, path);
    this.faults.push(...reader.faults);
    const site = PropSite.ofCall('').at(...path);
    const parsed = this.attempt(
      () => parseProps(schema, isMapping(value) ? { ...defaults, ...value } : value, site),
      (issue) => (reader.unusable.some((each) => startsWith(issue.path, each)) ? undefined : issue.path),
    );
    return reader.unusable.length === 0 ? parsed : undefined;
  }

  /** With no scope, as in a workload that could not be made, the entry is only checked. */
  add(type: EntryType, path: Path, scope: Construct | undefined): Construct | undefined {
    const entry = this.parse(type.schema, path, type.defaults);
    if (!entry || !scope) return undefined;
    const id = idFor(entry.name as string);
    const construct = PropSite.of(scope, id).construct;
    const first = this.pathsOfConstructs.get(construct);
    if (first) {
      const message = `is \`${entry.name as string}\`, as is that of \`${formatPath(first)}\``;
      this.faults.push({ path: [...path, 'name'], message, help: 'give each its own `name`' });
      return undefined;
    }
    this.pathsOfConstructs.set(construct, path);
    const props = Object.fromEntries(Object.entries(entry).filter(([key]) => !type.ownKeys.includes(key)));
    const made = this.attempt(() => type.create(scope, id, props));
    if (made) this.suppress(path.length === 0 ? made.node.root : made, entry, path);
    return made;
  }

  /** Adds an entry that others refer to. */
  addNamed(type: EntryType, path: Path, scope: Construct): void {
    const construct = this.add(type, path, scope);
    const name = valueAt(this.source.value, [...path, 'name']);
    const known = cached(this.names, path[0] as Section, () => new Map<string, Construct | undefined>());
    if (typeof name === 'string' && !known.has(name)) known.set(name, construct);
  }

  suppress(construct: Construct, entry: Mapping, path: Path): void {
    for (const [index, suppression] of ((entry.suppressions ?? []) as ConstructSuppression[]).entries()) {
      suppress(construct, suppression);
      this.suppressedRules.push({ rule: suppression.rule, path: [...path, 'suppressions', index, 'rule'] });
    }
  }

  checkSuppressions(ruleIds: readonly string[]): void {
    for (const { rule, path } of this.suppressedRules.filter((each) => !ruleIds.includes(each.rule))) {
      this.faults.push({
        path,
        message: `is \`${rule}\`, which no rule is named`,
        help: unknownRuleHelp(rule, ruleIds),
      });
    }
  }

  /** Keeps the faults in props that the work throws. */
  attempt<T>(
    work: () => T,
    place = (issue: PropIssue): Path | undefined => [...this.pathOf(issue.construct), ...issue.path],
  ): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof PropsError)) throw error;
      for (const issue of error.issues) {
        const path = place(issue);
        if (path) this.faults.push({ path, message: issue.message, help: issue.help });
      }
      return undefined;
    }
  }
}
