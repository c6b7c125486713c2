// In the modes that have a submitter, the kubelet expands the job's text, then the submitter's bash reads it.
// `ray job submit` joins the words that it gets with double quotes, and a shell on the cluster reads them again.
import { BACKQUOTE_EXPANSION, shellQuote } from '../../../scheduling/ray/shell/quote';
import { type CommandLine, scriptOf } from '../command-line';

const PLAIN_WORDS = /^[\w@%+=:,./ -]+$/;
/** What a shell acts on between double quotes, or what would end them. */
const FRAGILE = /["$`\\\n\r]/;

/** A RayJob's `entrypoint` that runs this command on the cluster. */
export function renderEntrypoint(command: CommandLine, hasSubmitter: boolean): string {
  const script = scriptOf(command).trim();
  if (PLAIN_WORDS.test(script)) return script;
  if (!hasSubmitter) return typeof command === 'string' ? `bash -c ${shellQuote(command)}` : script;
  // Ray quotes a word only if it has a space in it.
  if (script.includes(' ') && !FRAGILE.test(script)) return `bash -c "${script}"`;
  const encoded = scriptOf(command).replace(/["'$`\\\n\r]/g, hexEscape);
  return `bash -c ". <(printf %b '${encoded}')"`;
}

function hexEscape(character: string): string {
  return `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`;
}

/**
 * KubeRay puts JSON between double quotes for the submitter's bash and doubles any backslash, so `$` and a backquote
 * cannot be escaped. Each is written as an expansion that yields it.
 */
export function keepLiteral(text: string): string {
  return text.replace(/[$`]/g, (character) => (character === '$' ? '${0:+$}' : BACKQUOTE_EXPANSION));
}
