#!/usr/bin/env node
import { loadBundle } from './bundle';
import type * as Main from './main';
import { tuneV8 } from './tuning';

// `check` runs on every save and commit, so it starts from one precompiled file.
const bundled = process.argv[2] === 'check' ? loadBundle(() => tuneV8(process.argv.slice(3))) : undefined;
(bundled?.exports ?? (require('./main') as typeof Main)).main();
