import { compose } from './compose';
import { YamlFault } from './fault';

/**
 * Reads YAML that is held in a string, such as `runtimeEnvYAML`, as an operator written in Go does: the first
 * document counts, the last of two equal keys wins, and empty text is null. The error quotes none of the text.
 */
export function parseYaml(text: string): { readonly value: unknown } | { readonly error: string } {
  try {
    return { value: compose(withoutLaterDocuments(text), { strict: false, aliased: { count: 0 } })[0] ?? null };
  } catch (error) {
    if (!(error instanceof YamlFault)) throw error;
    const cause = error.message.replace(/^invalid YAML: /, '');
    return { error: `${cause} (line ${text.slice(0, error.offset).split('\n').length})` };
  }
}

/** Go never reads them, so a fault there does not count. */
function withoutLaterDocuments(text: string): string {
  const start = text.search(/^[ \t]*[^\s#%]/m);
  const end = text.slice(start).search(/\n(---|\.\.\.)(\s|$)/);
  return end < 0 ? text : text.slice(0, start + end + 1);
}
