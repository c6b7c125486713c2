import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith } from './cli';

/** A list of objects, or what kubectl does in its place. */
export type Answer = object[] | { stderr: string } | { stdout: string } | { hangs: true };

// A shell script starts far sooner than Node. Each call takes the next answer, and the last one stays.
const SCRIPT = `#!/bin/sh
cd "\${0%/*}"
(IFS='|'; echo "$*") >> calls
key=$2
[ "$3" = -n ] && [ -e "$key in $4.0" ] && key="$key in $4"
[ -e "$key.0" ] || key=other
turn=0
[ -e "$key.turn" ] && read turn < "$key.turn"
[ -e "$key.$((turn + 1))" ] && echo $((turn + 1)) > "$key.turn"
. "./$key.$turn"
`;

function asShell(answer: Answer): string {
  const print = (text: string) => `cat <<'END'\n${text}\nEND\n`;
  if (Array.isArray(answer)) return print(JSON.stringify({ kind: 'List', items: answer }));
  if ('stdout' in answer) return print(answer.stdout);
  return 'stderr' in answer ? `exec >&2\n${print(answer.stderr)}exit 1` : 'exec sleep 600';
}

/** A `kubectl` on the PATH. Answers are by resource, `RESOURCE in NAMESPACE`, `view` or `other`. */
export function fakeKubectl(answers: Record<string, Answer>, later: Record<string, Answer[]> = {}) {
  const files = Object.entries<Answer>({ other: [], view: { stdout: '' }, ...answers }).flatMap(([key, first]) =>
    [first, ...(later[key] ?? [])].map((answer, turn) => [`${key}.${turn}`, asShell(answer)]),
  );
  const folder = folderWith({ kubectl: SCRIPT, ...Object.fromEntries(files) });
  chmodSync(join(folder, 'kubectl'), 0o755);
  const log = join(folder, 'calls');
  return {
    env: { PATH: `${folder}:${process.env.PATH}` },
    calls: () => (existsSync(log) ? readFileSync(log, 'utf8').trim().split('\n') : []).map((call) => call.split('|')),
  };
}

export const FORBIDDEN = { stderr: 'Error from server (Forbidden): it is forbidden: User "a" cannot list resource' };
export const NO_CRD = { stderr: 'error: the server doesn\'t have a resource type "it"' };
export const UNREACHABLE = {
  stderr: 'The connection to the server 127.0.0.1:1 was refused - did you specify the right host?',
};
