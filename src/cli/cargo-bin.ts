#!/usr/bin/env node
import { loadCommand } from './launcher.js';

// `cargo macroscope ARGS` runs `cargo-macroscope macroscope ARGS`.
void loadCommand().start(process.argv.slice(process.argv[2] === 'macroscope' ? 3 : 2));
