export const LONGEST_NAME = 50;

/** What KubeRay makes of a name for the Secret, account and roles of a cluster. */
export function shortenedName(name: string): string {
  return name.slice(-LONGEST_NAME).replace(/^[\d.-]/, 'r');
}
