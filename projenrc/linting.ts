import type { typescript } from 'projen';

/** The lint task. Its rules are in `eslint.config.mjs`. */
export function addLinting(project: typescript.TypeScriptProject): void {
  for (const pattern of ['*.md', '*.json', '*.yaml', '*.yml', '*.html', 'src/imports/']) {
    project.prettier?.addIgnorePattern(pattern);
  }
  project.addTask('lint', {
    description: 'Lint and check the format of all code',
    steps: [{ exec: 'eslint --max-warnings 0 .' }, { exec: 'prettier --check .' }],
  });
}
