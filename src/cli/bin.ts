#!/usr/bin/env node
import { loadBundle } from './bundle';
import type * as Main from './main';
import { tuneIfShort } from './short-run';

// `check` runs on every save and commit, so it starts from one precompiled file.
const bundled = process.argv[2] === 'check' ? loadBundle() : undefined;
if (bundled) tuneIfShort(process.argv.slice(3));
(bundled?.exports ?? (require('./main') as typeof Main)).main();
