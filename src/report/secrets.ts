import type { Diagnostic } from '../scheduling/model/report';

/** Fields whose values are free text, where people put credentials. */
const FREE_TEXT =
  /\b(?:env|env_vars|data|stringData|args|command|entrypoint|headers|httpHeaders|runtimeEnvYAML|serveConfigV2)\b|last-applied/;
const CREDENTIAL = /passw|pwd|secret|token|credential|bearer|authorization|(?:api|access|private)[-_]?key|:\/\/\S*@/i;
const VALUE_ENTRY = /\bvalue["']?\s*:/;
/** A key with nothing after it shows no value, whatever its name. */
const BARE_KEY = /^[\s-]*["']?[\w./-]+["']?:\s*(?:[[{]|[|>][-+]?)?$/;

/** Whether the source line of a diagnostic may show a secret. In doubt it may: the line is only a convenience. */
export function mayHoldSecret(line: string, { object, path }: Diagnostic): boolean {
  // With no kind, the line could be part of anything.
  if (object.kind === '' || /secret/i.test(object.kind)) return true;
  if (BARE_KEY.test(line)) return false;
  if (VALUE_ENTRY.test(line) && !/\b(?:tolerations|taints|nodeTaints)\b/.test(path)) return true;
  return [path, line].some((text) => FREE_TEXT.test(text) || CREDENTIAL.test(text));
}
