import type { Root } from '../report/files';
import { formatGithub } from '../report/github';
import { formatJson } from '../report/json';
import { formatSarif } from '../report/sarif';
import { wantsColor } from '../report/terminal';
import { formatText, type TextOptions } from '../report/text';
import type { Report } from '../scheduling/model/report';
import type { CheckOptions } from '../scheduling/options';
import type { Io } from './command';
import type * as Reference from './reference/catalogue';
import { packageVersion } from './version';

interface Circumstances extends Pick<TextOptions, 'sourceLine'> {
  readonly io: Io;
  readonly options: CheckOptions;
  readonly complete: boolean;
}

/** The values of `--format`. */
export const FORMATS = {
  text: (report, { io, sourceLine }) => formatText(report, { color: wantsColor(io.isTerminal, io.env), sourceLine }),
  json: (report) => formatJson(report),
  sarif: (report, { io, options, complete }) => {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- no other format needs the rules' pages
    const { catalogue } = require('./reference/catalogue') as typeof Reference;
    const rules = [...catalogue(options.customRules).values()].flat();
    return formatSarif(report, { version: packageVersion(), root: repositoryRoot(io), rules, complete });
  },
  github: (report, { io }) => formatGithub(report, repositoryRoot(io)),
} satisfies Record<string, (report: Report, circumstances: Circumstances) => string>;

export type Format = keyof typeof FORMATS;

/** A workflow step may run in a subfolder, but GitHub matches paths from the top of the repository. */
function repositoryRoot({ cwd, env }: Io): Root {
  return { cwd, top: env.GITHUB_WORKSPACE || cwd };
}
