import { dirname, isAbsolute, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { IConstruct, Node } from 'constructs';
import type { SourceLocation } from '../../scheduling/model/report';

/** `lib` or `src`, wherever the package is. */
const OWN_CODE = dirname(dirname(__dirname)) + sep;
const FRAMES = 20;
const FRAME = /^\s*at (?:async )?(?:.*? \()?(.+):(\d+):(\d+)\)?$/;

/** A stack, which is only formatted if somebody asks for its line. */
export interface Trace {
  readonly stack?: string;
}

const traces = new WeakMap<IConstruct, Trace>();

/** The private method by which every construct joins its scope. */
interface Parent {
  addChild?: (this: Node, child: IConstruct, id: string) => void;
}

export function currentTrace(): Trace {
  const [trace, limit] = [{}, Error.stackTraceLimit];
  Error.stackTraceLimit = FRAMES;
  Error.captureStackTrace(trace, currentTrace);
  Error.stackTraceLimit = limit;
  return trace;
}

/** Notes the code that is making a construct. */
export function recordCallSite(construct: IConstruct): void {
  if (!traces.has(construct)) traces.set(construct, currentTrace());
}

/**
 * Records the call site of whatever is added to this tree from now on, so that findings on raw ApiObjects have a line
 * too. The constructs library has no hook for that; if its method goes, those findings only lose their line.
 */
export function recordLaterCallSites(root: IConstruct): void {
  const { addChild } = root.node as unknown as Parent;
  if (addChild === undefined) return;
  const watched = new WeakSet<Node>();
  const watch = (node: Node): void => {
    if (!watched.has(node)) Object.defineProperty(node, 'addChild', { value: addAndRecord, configurable: true });
    watched.add(node);
  };
  function addAndRecord(this: Node, child: IConstruct, id: string): void {
    addChild?.call(this, child, id);
    recordCallSite(child);
    // The child has no node yet, so it is watched as it gets one.
    Object.defineProperty(child, 'node', {
      configurable: true,
      set(node: Node | undefined) {
        Object.defineProperty(child, 'node', { value: node, enumerable: true, writable: true, configurable: true });
        if (node) watch(node);
      },
    });
  }
  for (const construct of root.node.findAll()) watch(construct.node);
}

/** The line of the user's code that made the construct. */
export function callSiteOf(construct: IConstruct): SourceLocation | undefined {
  return lineOf(traces.get(construct) ?? {});
}

/** The innermost line of the user's code. */
export function lineOf({ stack = '' }: Trace): SourceLocation | undefined {
  // The text of a stack has been through source maps, and its raw frames have not.
  const frames = stack.split('\n').flatMap(parseFrame);
  const frame = frames.find(({ file }) => !file.startsWith(OWN_CODE) && !file.includes(`${sep}node_modules${sep}`));
  if (frame === undefined) return undefined;
  const nearby = relative(process.cwd(), frame.file);
  return nearby.startsWith('..') ? frame : { ...frame, file: nearby };
}

function parseFrame(line: string): SourceLocation[] {
  const [, place = '', row, column] = FRAME.exec(line) ?? [];
  const file = place.startsWith('file://') ? fileURLToPath(place) : place;
  return isAbsolute(file) ? [{ file, line: Number(row), column: Number(column) }] : [];
}
