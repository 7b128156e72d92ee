/** A fault in what the user gave us: a flag, a config file or a manifest. Its message names the file and the cause. */
export class InputError extends Error {
  override readonly name = 'InputError';
}
