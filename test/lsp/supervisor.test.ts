import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import type { Announcement, WorkerOptions } from '../../src/lsp/messages.js';
import { Supervisor } from '../../src/lsp/supervisor.js';
import { temporaryDirectory } from '../support/crate.js';

/** It dies of one question, and answers any other with the folders that it was told of. */
const WORKER = `
const { parentPort } = require('node:worker_threads');
let folders;
parentPort.on('message', ({ type, uris, id, question }) => {
  if (type === 'folders') folders = uris;
  else if (question.uri === 'fatal') throw new Error('out of memory');
  else parentPort.postMessage({ type: 'answer', id, answer: folders });
});`;

test('a crash leaves no question unanswered, and the next message gets a worker that knows all', async () => {
  const script = join(temporaryDirectory(), 'worker.cjs');
  writeFileSync(script, WORKER);
  const announced: Announcement[] = [];
  const supervisor = new Supervisor(script, {
    describe: () => ({ options: {} as WorkerOptions, messages: [{ type: 'folders', uris: ['file:///demo'] }] }),
    announce: announcement => void announced.push(announcement),
  });
  onTestFinished(() => supervisor.stop());

  expect(await supervisor.ask({ kind: 'fixAll', uri: 'fatal' })).toBeUndefined();
  expect(announced).toContainEqual({ type: 'notice', text: expect.stringContaining('out of memory'), isShown: true });
  expect(supervisor.generation).toBe(1);
  expect(await supervisor.ask({ kind: 'fixAll', uri: 'other' })).toEqual(['file:///demo']);
  expect(supervisor.generation).toBe(2);
});
