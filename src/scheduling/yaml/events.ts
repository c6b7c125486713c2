import { type Event, parseEvents, YAMLException } from 'js-yaml';
import { templateFault, YamlFault } from './fault';

export const MOST_NESTING = 200;

/** Text as a stream of js-yaml's events. */
export interface Parsed {
  readonly events: readonly Event[];
  /** The text that the events' offsets refer to, in which some lines may have been indented. */
  readonly source: string;
  /** Turns an offset in `source` into one in the text that was given. */
  readonly original: (offset: number) => number;
}

const PADDING = ' '.repeat(128);
/** Each indented line costs one more reading, so the characters read in all are bounded. */
const MOST_REREAD = 50_000_000;
const UNDER_INDENTED = 'deficient indentation';
const MISSED_COMMA = 'missed comma between flow collection entries';
const STILL_OPEN = /flow collection|quoted scalar|deficient indentation/;
const MOST_TEMPLATE_PROBES = 20;

/**
 * kubectl ignores indentation inside brackets and quotes, and js-yaml does not. Such indentation has no meaning,
 * so a line that js-yaml finds too shallow is indented, and the text is read again. Likewise a lone dash inside
 * brackets, as in `[cat, -]`, is quoted.
 */
export function parse(text: string): Parsed {
  const padded: number[] = [];
  const original = (offset: number): number => offset - PADDING.length * padded.filter((at) => at < offset).length;
  const indented: number[] = [];
  for (let source = text; ;) {
    const result = attemptParse(source);
    if (!(result instanceof YAMLException)) return { events: result, source, original };

    const { position = 0, column = 0 } = result.mark ?? {};
    const lineStart = position - column;
    const isNewLine = lineStart !== indented.at(-1);
    const mayReread = padded.length * source.length < MOST_REREAD;
    if (mayReread && result.reason === MISSED_COMMA && /^-[,\]}]/.test(source.slice(position, position + 2))) {
      padded.push(position + 1);
      source = `${source.slice(0, position)}${'"-"'.padEnd(PADDING.length + 1)}${source.slice(position + 1)}`;
      continue;
    }
    if (mayReread && result.reason === UNDER_INDENTED && isNewLine) {
      padded.push(lineStart);
      indented.push(lineStart);
      source = source.slice(0, lineStart) + PADDING + source.slice(lineStart);
      continue;
    }
    const offset = Math.max(0, Math.min(original(position), text.trimEnd().length));
    const [firstPadded] = indented;
    const isUnclosed = firstPadded !== undefined && (!isNewLine || STILL_OPEN.test(result.reason));
    const lineEnd = text.indexOf('\n', offset);
    const upToFault = lineEnd < 0 ? text : text.slice(0, lineEnd);
    const fault = isUnclosed ? unclosedFault(original(firstPadded)) : faultOf(result.reason, offset);
    throw templateIn(upToFault) ?? debrisNear(upToFault, offset) ?? fault;
  }
}

function attemptParse(source: string): Event[] | YAMLException {
  try {
    return parseEvents(source, { maxDepth: MOST_NESTING });
  } catch (error) {
    if (error instanceof YAMLException) return error;
    throw error;
  }
}

/** A `{{` that YAML takes for brackets, and so is not in a string or a comment. */
function templateIn(text: string): YamlFault | undefined {
  const starts = [...text.matchAll(/(?<=^|\s)\{\{/g)].map(({ index }) => index).slice(-MOST_TEMPLATE_PROBES);
  const found = starts.find((start) => {
    const probe = attemptParse(text.slice(0, start + 2));
    if (!(probe instanceof YAMLException) || probe.reason.includes('quoted scalar')) return false;
    return (probe.mark?.position ?? 0) >= start;
  });
  return found === undefined ? undefined : templateFault(found);
}

/** What pasting and merging leave behind. The parser trips on it there or soon after, and blames something else. */
const DEBRIS: readonly (readonly [pattern: RegExp, cause: string, help: string])[] = [
  [/^```/m, 'a Markdown fence', 'remove the fence lines'],
  [/^(?:<{7}|={7}|>{7})(?: |$)/m, 'a merge conflict marker', 'resolve the conflict'],
  [/(?<=^[ \t]{0,99}|[:-])\u00A0/m, 'a no-break space where a space belongs', 'type an ordinary space'],
  [/(?<=^[ \t]{0,99}|[,{[] {1,9})\/[/*] /m, 'a comment of a kind that neither JSON nor YAML has', 'remove it'],
];
/** In characters, on either side of the fault. */
const DEBRIS_REACH = 300;

function debrisNear(text: string, offset: number): YamlFault | undefined {
  const from = Math.max(0, offset - DEBRIS_REACH);
  for (const [pattern, cause, help] of DEBRIS) {
    const found = text.slice(from, offset + DEBRIS_REACH).search(pattern);
    if (found >= 0) return new YamlFault('syntax', `invalid YAML: this is ${cause}`, help, from + found);
  }
  return undefined;
}

function unclosedFault(offset: number): YamlFault {
  return new YamlFault('syntax', 'a bracket or a quote before this line is not closed', 'close it', offset);
}

export function nestingFault(offset: number): YamlFault {
  return new YamlFault('limit', `values are nested more than ${MOST_NESTING} deep`, 'flatten the document', offset);
}

const HELP: readonly (readonly [RegExp, string])[] = [
  [/^tab/, 'indent with spaces'],
  [/indentation|block mapping/, 'line the entry up with its neighbours, and quote any value that holds `: `'],
  [/quoted scalar/, 'close the quote'],
  [/flow collection/, 'check the commas and the closing brackets'],
  [/escape|hexadecimal/, 'double the backslash, or use single quotes'],
  [/null byte|non-printable|JSON character/, 'remove the control character, and save the file as UTF-8'],
  [/tag|alias|anchor/, 'quote any value that starts with `!`, `*` or `&`'],
];

function faultOf(reason: string, offset: number): YamlFault {
  if (reason.includes('maxDepth')) return nestingFault(offset);
  const cause = reason.replace(/(?<=such characters): .*| ".*"/s, '');
  const help = HELP.find(([pattern]) => pattern.test(cause))?.[1] ?? 'correct the syntax here or on the line before';
  return new YamlFault('syntax', `invalid YAML: ${cause}`, help, offset);
}
