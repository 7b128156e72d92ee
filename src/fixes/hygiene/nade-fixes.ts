/** Repairs for the two paths that `#[nade]` writes itself. */
import type { Fix } from '../../base/edit.js';
import type { PathFault } from '../../hygiene/checks/path-faults.js';
import { nadePart } from '../../hygiene/expansion/nade.js';
import { publicPathTo } from '../../resolve/find-path/from-outside.js';
import { bodyOf } from '../../resolve/written.js';
import { Namespace, VALUE } from '../../syntax/namespaces.js';
import { isBare, lastIdent, pathText } from '../../syntax/paths.js';
import { nameOf } from '../../syntax/tokens.js';
import { addImports } from '../edits/imports.js';
import { insertAt } from '../edits/layout.js';

/** `undefined` for any other path. */
export function nadeFixes(fault: PathFault): Fix[] | undefined {
  const { use } = fault;
  const { crate, scopedBy, context, name } = use.author;
  const part = nadePart(use);
  const attribute = scopedBy?.attribute;
  if (!attribute) return undefined;
  if (part === 'helper' && pathText(use.path) === '$crate::nade_helper') {
    const nade = crate.externs.dependencies.find(({ packageName }) => packageName === 'nade');
    const body = bodyOf(crate.root);
    if (!nade || !body || crate.root.declared(nameOf(lastIdent(use.path).code)).length > 0) return [];
    const path = `${crate.externs.nameOf(nade)}::base::*`;
    const edits = addImports(body, [{ path, visibility: 'pub' }], crate.target.edition);
    return [{ title: `Re-export \`${path}\``, safety: 'unsafe', edits }];
  }
  if (part !== 'function' || !isBare(use.path)) return undefined;
  const segments = publicPathTo(
    crate,
    crate.lookup.members.lookup(context.scope, name, Namespace.Value),
    VALUE,
    use.at.condition,
  );
  const { file, end } = crate.spanOf(lastIdent(attribute.path));
  if (segments?.at(-1) !== pathText(use.path) || attribute.input < attribute.end) return [];
  const argument = `module_path = ${['$crate', ...segments.slice(0, -1)].join('::')}`;
  return [{ title: `Add \`${argument}\``, safety: 'safe', edits: [insertAt(file, end, `(${argument})`)] }];
}
