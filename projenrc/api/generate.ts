// Writes the API report in api/, which shows a break of the public surface, and the reference in docs/api/.
import { writeOrCheck } from '../generated-files';
import { ENTRY_POINTS } from './entry-points';
import { exportReports } from './export-report';
import { nameReport } from './name-report';
import { ReferenceWriter } from './reference';

const reference = new ReferenceWriter(ENTRY_POINTS);
const files = new Map([['api/names.api.md', nameReport()]]);
for (const [entry, report] of exportReports(ENTRY_POINTS)) {
  files.set(`api/${entry.slug}.api.md`, report).set(`docs/api/${entry.slug}.md`, reference.page(entry));
}
writeOrCheck({ files, folders: ['api', 'docs/api'], task: 'api' });

for (const omission of new Set(reference.omissions)) {
  console.error(omission);
  process.exitCode = 1;
}
