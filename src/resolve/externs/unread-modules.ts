/**
 * The modules of a dependency that have not been read yet. Most of a dependency has no bearing on its macros.
 *
 * Invariant: a module is read when a lookup enters it, or when it may hold a wanted `#[macro_export]`. That search can
 * miss an export that a macro writes, so before any lookup is called a failure, `wantAllIfMentioned` has its turn.
 */
import { join, sep } from 'node:path';
import { LIMITS } from '../../base/limits.js';
import { memoize } from '../../base/memoize.js';
import type { Name } from '../../syntax/names.js';
import type { Crate } from '../crate.js';
import type { Scope } from '../scope.js';
import { roughly } from './file-searches.js';
import type { TargetText } from './target-text.js';

export interface UnreadModule {
  /** Its file without `.rs`, which is also the folder of its children. */
  readonly home: string;
  read(): void;
}

export class UnreadModules {
  private readonly unread = new Map<Scope, UnreadModule>();
  private readonly wanted = new Set<Scope>();
  private readonly wantedFiles = new Set<string>();
  private readonly sizes = new Map<Scope, number>();
  private wantsAll = false;
  private bytesForGlobs = 0;

  constructor(private readonly crate: Crate) {}

  get hasWanted(): boolean {
    return this.wanted.size > 0;
  }

  add(scope: Scope, module: UnreadModule): void {
    this.unread.set(scope, module);
    scope.isUnread = true;
    if (this.wantsAll || [...this.wantedFiles].some(path => leadsTo(module, path))) this.wanted.add(scope);
  }

  want(scope: Scope): void {
    if (!this.crate.session.readsSparingly || this.sizeOf(scope) <= LIMITS.bytesOfModuleForNames)
      this.wanted.add(scope);
    else this.noteLimit();
  }

  /** Whether a lookup may follow a glob into the module. Each name that libc lacks would otherwise read all of it. */
  admitsGlob(scope: Scope): boolean {
    if (!this.crate.session.readsSparingly || this.wanted.has(scope)) return true;
    if (this.bytesForGlobs >= LIMITS.bytesOfGlobsForNames) return false;
    this.bytesForGlobs += this.sizeOf(scope);
    if (this.bytesForGlobs < LIMITS.bytesOfGlobsForNames) return true;
    this.noteLimit();
    return false;
  }

  /** The modules on the way to each file that defines the name and exports something. */
  wantExport(name: Name): void {
    if (this.unread.size === 0) return;
    for (const path of this.text.exportersOf(name)) {
      if (this.wantedFiles.has(path)) continue;
      this.wantedFiles.add(path);
      for (const [scope, module] of this.unread) if (leadsTo(module, path)) this.wanted.add(scope);
    }
  }

  wantAllIfMentioned(name: Name): void {
    if (this.unread.size > 0 && !this.wantsAll && this.text.mentions(name)) this.wantAll();
  }

  wantAll(): void {
    this.wantsAll = true;
    for (const scope of this.unread.keys()) this.wanted.add(scope);
  }

  readWanted(): void {
    for (const scope of this.wanted) {
      const module = this.unread.get(scope);
      this.wanted.delete(scope);
      this.unread.delete(scope);
      scope.isUnread = false;
      this.crate.version++;
      module?.read();
    }
  }

  private noteLimit(): void {
    const { owner, session } = this.crate;
    session.routineLimits.add(
      `part of \`${owner.name}\` is past the limit on what the name rules read of a dependency, so its names there were not checked`,
    );
  }

  /** 0 for a module whose file is elsewhere. */
  private sizeOf(scope: Scope): number {
    return memoize(this.sizes, scope, () => {
      const { owner, session } = this.crate;
      const { fileSystem } = session.sources;
      const home = this.unread.get(scope)?.home;
      const path = home && [`${home}.rs`, join(home, 'mod.rs')].find(each => fileSystem.kind(each) === 'file');
      if (!path) return 0;
      if (owner.origin !== 'local') fileSystem.relyOnWhole?.(path);
      return roughly(session.sources.sizeOf(path));
    });
  }

  private get text(): TargetText {
    const { owner, session, target } = this.crate;
    return session.files.textOf(owner, target);
  }
}

function leadsTo({ home }: UnreadModule, path: string): boolean {
  return path === `${home}.rs` || path.startsWith(home + sep);
}
