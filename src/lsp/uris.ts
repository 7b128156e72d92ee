import { posix, win32 } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const IS_WINDOWS = process.platform === 'win32';

/** `undefined` for what is no file: a new buffer, or the old side of a diff. */
export function pathOf(uri: string, windows: boolean = IS_WINDOWS): string | undefined {
  try {
    const path = (windows ? win32 : posix).resolve(fileURLToPath(uri, { windows }));
    // VS Code sends `file:///c%3A/`, and other editors `file:///C:/`.
    return path.replace(/^[a-z]:/, drive => drive.toUpperCase());
  } catch {
    return undefined;
  }
}

export function uriOf(path: string, windows: boolean = IS_WINDOWS): string {
  return pathToFileURL(path, { windows }).href;
}
