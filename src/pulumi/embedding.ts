// A placeholder needs no quotes in any language, and its value may. This keeps each value inside its place.
import { isDeepStrictEqual } from 'node:util';
import { dump } from 'js-yaml';
import { keepLiteral, renderEntrypoint } from '../constructs/ray/jobs/submission';
import type { Field, Path } from '../scheduling/model/field';
import { groupOf } from '../scheduling/model/kinds';
import type { Manifest } from '../scheduling/model/manifest';
import { PLACEHOLDER, placeholdersIn } from '../scheduling/model/unresolved';
import { escapeForKubelet, expandAsKubelet, shellQuote } from '../scheduling/ray/shell/quote';
import { parseYaml } from '../scheduling/yaml';

/** What reads a string. JSON is known by its look, wherever it is. */
export type Syntax = 'text' | 'yaml' | 'yaml-file' | 'shell-word' | 'submitted-text' | 'submitted-yaml' | Script;

type Script = 'shell-line' | 'evaluated-line' | 'entrypoint' | 'submitted-entrypoint';

type ValueOf = (placeholder: string) => string;

/** A value that cannot be put in its place. The message follows "an Output". */
export class UnsafeValue extends Error {
  constructor(
    message: string,
    readonly help: string,
  ) {
    super(message);
  }
}

const EVERY_PLACEHOLDER = new RegExp(PLACEHOLDER, 'g');
const SHELL = /(^|\/)(ba|da|a|k|z)?sh$/;
const EVALUATED_VARIABLE = /^RAYFIT_(BEFORE_START|AFTER_READY)_\d+$/;

/** How a script that is one whole Output is written: as the constructs write a plain one. */
const SCRIPT_WRITERS: Partial<Record<Syntax, (script: string) => string>> = {
  'shell-line': (script) => script,
  'evaluated-line': escapeForKubelet,
  entrypoint: (script) => renderEntrypoint(script, false),
  'submitted-entrypoint': (script) => renderEntrypoint(script, true),
};

export function syntaxAt({ root, apiVersion }: Manifest, path: Path): Syntax {
  const [parent, key] = [path.at(-2), String(path.at(-1))];
  const isRay = groupOf(apiVersion) === 'ray.io';
  const ofRay = isRay ? raySyntaxAt(root, path) : undefined;
  if (ofRay) return ofRay;
  if (parent === 'command' || parent === 'args') {
    const words = ['command', 'args'].flatMap((list) => root.at(...path.slice(0, -2), list).value ?? []);
    // KubeRay joins the words of the Ray container, which is the first, into one shell line.
    const isJoined = isRay && path.at(-4) === 'containers' && path.at(-3) === 0;
    const runsShell = words.some((word) => typeof word === 'string' && (SHELL.test(word) || /^-l?e?c$/.test(word)));
    return isJoined || runsShell ? 'shell-line' : 'text';
  }
  if (key.endsWith('.sh')) return 'shell-line';
  return /\.ya?ml$/.test(key) ? 'yaml-file' : 'text';
}

function raySyntaxAt(root: Field, path: Path): Syntax | undefined {
  const [parent, key] = [path.at(-2), path.at(-1)];
  const sibling = (name: string, up = 1): unknown => root.at(...path.slice(0, -up), name).value;
  // A job's submitter has these between double quotes on its command line.
  const hasSubmitter = (up: number): boolean =>
    sibling('entrypoint', up) !== undefined && sibling('submissionMode', up) !== 'HTTPMode';
  if (parent === 'rayStartParams') return 'shell-word';
  if (key === 'entrypoint') return hasSubmitter(1) ? 'submitted-entrypoint' : 'entrypoint';
  if (key === 'value' && EVALUATED_VARIABLE.test(String(sibling('name')))) return 'evaluated-line';
  if (key === 'serveConfigV2') return 'yaml';
  if (key === 'runtimeEnvYAML') return hasSubmitter(1) ? 'submitted-yaml' : 'yaml';
  const isSubmitted = key === 'entrypointResources' ? hasSubmitter(1) : parent === 'metadata' && hasSubmitter(2);
  return isSubmitted ? 'submitted-text' : undefined;
}

/** Replaces each placeholder, or throws an `UnsafeValue`. */
export function fill(text: string, syntax: Syntax, valueOf: ValueOf): string {
  if (syntax === 'shell-word') return fillShellWord(text, valueOf);
  const literalOf: ValueOf = (name) => keepLiteral(valueOf(name));
  if (syntax === 'submitted-text') return fill(text, 'text', literalOf);
  // An Output that is the whole script or document is the user's own text.
  const isWhole = placeholdersIn(text)[0] === text;
  const writeScript = SCRIPT_WRITERS[syntax];
  if (writeScript) return isWhole ? writeScript(valueOf(text)) : fillShellLine(text, valueOf);
  if (isWhole) return valueOf(text);
  if (syntax === 'submitted-yaml') return fill(text, 'yaml', literalOf);
  if (isJson(text)) return replace(text, (name) => JSON.stringify(valueOf(name)).slice(1, -1));
  if (syntax === 'yaml-file') return fillYamlFile(text, valueOf);
  return syntax === 'yaml' ? fillYaml(text, valueOf) : replace(text, valueOf);
}

function replace(text: string, valueOf: ValueOf): string {
  return text.replace(EVERY_PLACEHOLDER, (name) => valueOf(name));
}

function isJson(text: string): boolean {
  try {
    return typeof JSON.parse(text) === 'object';
  } catch {
    return false;
  }
}

function isPlainWord(value: string): boolean {
  return shellQuote(value) === value;
}

/** A word that is quoted as the constructs quote is quoted again around its value. */
function fillShellWord(word: string, valueOf: ValueOf): string {
  const quote = (text: string): string => escapeForKubelet(shellQuote(text));
  const seen = expandAsKubelet(word, () => undefined);
  const meant = seen.startsWith("'") ? seen.slice(1, -1).replaceAll(`'\\''`, "'") : seen;
  return quote(meant) === word ? quote(fill(meant, 'text', valueOf)) : fillShellLine(word, valueOf);
}

/** A line may pass through several shells, as a RayJob's entrypoint does, so no quoting is sure to be right. */
function fillShellLine(line: string, valueOf: ValueOf): string {
  if (placeholdersIn(line).map(valueOf).every(isPlainWord)) return replace(line, valueOf);
  throw new UnsafeValue(
    'inside a shell line is empty, or has a character that the shell would read',
    'put the value in an environment variable, and have the program read that',
  );
}

/** Each value stays a string. The text is kept as written unless that would change what it means. */
function fillYaml(text: string, valueOf: ValueOf): string {
  const template = parseYaml(text);
  if ('error' in template) {
    throw new UnsafeValue(`is inside YAML that cannot be read without it: ${template.error}`, 'use it as a scalar');
  }
  const [filled, value] = [replace(text, valueOf), fillData(template.value, valueOf)];
  return isDeepStrictEqual(parseYaml(filled), { value }) ? filled : dump(value, { lineWidth: -1 });
}

/** A file is never rewritten: it may have comments, tags and further documents, and a value may be meant as a number. */
function fillYamlFile(text: string, valueOf: ValueOf): string {
  const filled = replace(text, valueOf);
  const values = placeholdersIn(text).map(valueOf);
  if (values.every((value) => /^\w([\w@%+=:./-]*[\w=/])?$/.test(value))) return filled;
  if (!/^---/m.test(text.slice(1)) && fillYaml(text, valueOf) === filled) return filled;
  throw new UnsafeValue('inside a YAML file would change its structure', 'make the whole file with `apply`');
}

function fillData(value: unknown, valueOf: ValueOf): unknown {
  if (typeof value === 'string') return replace(value, valueOf);
  if (Array.isArray(value)) return value.map((item) => fillData(item, valueOf));
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [replace(key, valueOf), fillData(item, valueOf)]),
  );
}
