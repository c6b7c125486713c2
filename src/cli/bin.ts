#!/usr/bin/env node
import { loadBundle } from './bundle';
import type * as Main from './main';

// `check` runs on every save and commit, so it starts from one precompiled file.
const bundled = process.argv[2] === 'check' ? loadBundle() : undefined;
(bundled?.exports ?? (require('./main') as typeof Main)).main();
