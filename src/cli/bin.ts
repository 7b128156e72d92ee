#!/usr/bin/env node
import { start } from './start.js';

void start(process.argv.slice(2));
