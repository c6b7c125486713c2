#!/usr/bin/env node
import { loadBundle, tuneForShortRun } from './bundle';
import type * as Main from './main';

// `check` runs on every save and commit, so it starts from one precompiled file.
const bundled = process.argv[2] === 'check' ? loadBundle() : undefined;
if (bundled) tuneForShortRun();
(bundled?.exports ?? (require('./main') as typeof Main)).main();
