/** The disk as the editor sees it: an open file has the editor's text, saved or not, under any name that leads to it. */
import { basename, dirname, join, relative, sep } from 'node:path';
import { diskFileSystem, type EntryKind, type FileSystem } from '../../base/file-system.js';
import { isWithin } from '../../cargo/paths.js';
import type { OpenText } from '../messages.js';
import { pathOf, uriOf } from '../uris.js';

export interface OpenDocument extends OpenText {
  readonly uri: string;
  readonly path: string;
  readonly realPath: string;
}

export class EditorFiles implements FileSystem {
  private readonly byUri = new Map<string, OpenDocument>();

  /** The one that was edited last comes first. */
  get documents(): OpenDocument[] {
    return [...this.byUri.values()].reverse();
  }

  /** With no `content` the document is closed. Returns it, unless it is no file. */
  update(uri: string, content: OpenText | undefined): OpenDocument | undefined {
    const path = pathOf(uri);
    const old = this.byUri.get(uri);
    this.byUri.delete(uri);
    if (!content || path === undefined) return old;
    const document = { ...content, uri, path, realPath: old?.realPath ?? this.realPath(path) };
    this.byUri.set(uri, document);
    return document;
  }

  documentNamed(uri: string): OpenDocument | undefined {
    return this.byUri.get(uri);
  }

  documentAt(path: string): OpenDocument | undefined {
    for (const document of this.byUri.values()) if (this.leadsTo(path, document)) return document;
    return undefined;
  }

  leadsTo(path: string, document: OpenDocument): boolean {
    if (path === document.path || path === document.realPath) return true;
    // Following links is too slow to do for every file of a project.
    return path.endsWith(basename(document.realPath)) && this.realPath(path) === document.realPath;
  }

  /** An open file goes by the editor's own spelling. */
  uriOf(path: string): string {
    return this.documentAt(path)?.uri ?? uriOf(path);
  }

  read(path: string): Buffer {
    const document = this.documentAt(path);
    return document ? Buffer.from(document.text) : diskFileSystem.read(path);
  }

  kind(path: string): EntryKind | undefined {
    const kind = diskFileSystem.kind(path) ?? (this.documentAt(path) && 'file');
    return kind ?? (this.openNamesIn(path).length > 0 ? 'directory' : undefined);
  }

  list(path: string): string[] {
    const names = diskFileSystem.list(path);
    const unsaved = this.openNamesIn(path);
    return unsaved.every(name => names.includes(name)) ? names : [...new Set([...names, ...unsaved])].sort();
  }

  /** A file that was never saved gets the path that it will have. */
  realPath(path: string): string {
    if (diskFileSystem.kind(path)) return diskFileSystem.realPath(path);
    return join(diskFileSystem.realPath(dirname(path)), basename(path));
  }

  /** A new file may be open before its folder exists. */
  private openNamesIn(directory: string): string[] {
    const below = [...this.byUri.values()].filter(({ path }) => path !== directory && isWithin(path, directory));
    return below.map(({ path }) => relative(directory, path).split(sep)[0]);
  }
}
