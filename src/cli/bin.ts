#!/usr/bin/env node
import { loadCommand } from './launcher.js';

void loadCommand().start(process.argv.slice(2));
