#!/usr/bin/env node
import { start } from './start.js';

// `cargo macroscope ARGS` runs `cargo-macroscope macroscope ARGS`.
void start(process.argv.slice(process.argv[2] === 'macroscope' ? 3 : 2));
