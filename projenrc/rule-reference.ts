// Writes docs/rules.md and docs/rules/ from the rule files.
import { catalogue } from '../src/cli/reference/catalogue';
import { referencePages } from '../src/cli/reference/pages';
import { writeOrCheck } from './generated-files';

const pages = [...referencePages(catalogue())].map(([page, text]) => [`docs/${page}`, text] as const);
writeOrCheck({ files: new Map(pages), folders: ['docs/rules'], task: 'docs:rules' });
