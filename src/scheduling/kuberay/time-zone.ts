/** Names that Go can load and Intl may not know: special files, and zones newer than some supported Node releases. */
const BEYOND_INTL = ['Local', 'Factory', 'localtime', 'posixrules', 'America/Coyhaique'];
/** Intl knows more three-letter names, such as `PST`, which the IANA database lacks. */
const THREE_LETTER_ZONES = ['CET', 'EET', 'EST', 'GMT', 'HST', 'MET', 'MST', 'PRC', 'ROC', 'ROK', 'UCT', 'UTC', 'WET'];
const CAPITALIZED_PATH = /^[A-Z][\w+-]*(\/[A-Z][\w+-]*)*$/;

/** What keeps Go from loading a time zone, as a phrase that follows its name, or undefined. */
export function timeZoneFault(zone: string): string | undefined {
  const name = zone.replace(/^(posix|right)\//, '');
  if (BEYOND_INTL.includes(name) || THREE_LETTER_ZONES.includes(name)) return undefined;
  const canonical = canonicalZone(name);
  if (canonical !== undefined && canonical !== name && canonical.toLowerCase() === name.toLowerCase()) {
    return `must be spelt \`${canonical}\``;
  }
  const isKnown = canonical !== undefined && name.length !== 3 && CAPITALIZED_PATH.test(name);
  return isKnown ? undefined : 'is not a name in the IANA time zone database';
}

function canonicalZone(timeZone: string): string | undefined {
  try {
    return new Intl.DateTimeFormat('en', { timeZone }).resolvedOptions().timeZone;
  } catch {
    return undefined;
  }
}
