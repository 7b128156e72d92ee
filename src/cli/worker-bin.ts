import { loadCommand } from './launcher.js';

void loadCommand().work();
