// Builds the package when it is installed from git.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

// A global install from git, which is how pre-commit installs a hook, gets no dev dependencies (npm/cli#8440).
if (!existsSync('node_modules/typescript')) {
  execSync('npm ci --global=false --prefix . --include=dev --ignore-scripts --no-audit', { stdio: 'inherit' });
}
execSync('tsc --build', { stdio: 'inherit' });
await import('./bundle.mjs');
