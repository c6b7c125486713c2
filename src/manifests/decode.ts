import { ManifestError, startOf } from './error';
import { refuseIfTooLarge } from './limits';
import { SourceFile } from './source-file';

const RESAVE = 'save the file as UTF-8';

/** The text of a file in UTF-8 or UTF-16, with or without a byte-order mark. Throws a `ManifestError`. */
export function decode(bytes: Uint8Array, file: string): string {
  refuseIfTooLarge(bytes.length, file);
  const encoding = encodingOf(bytes);
  if (encoding === 'utf-32')
    throw new ManifestError('unreadable-file', 'the file is UTF-32 or binary', RESAVE, startOf(file));
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const source = new SourceFile(file, new TextDecoder(encoding).decode(bytes));
    const reason = `these bytes are not valid ${encoding.toUpperCase()}: the file is binary, or in a legacy code page`;
    throw new ManifestError('unreadable-file', reason, RESAVE, source.locate(source.text.indexOf('\uFFFD')));
  }
}

/** Without a mark, the zero bytes of the first character tell, since YAML and JSON start in ASCII. */
function encodingOf([first, second, third, fourth]: Uint8Array): string {
  if ((first === 0 && second === 0) || (third === 0 && fourth === 0)) return 'utf-32';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  return 'utf-8';
}
