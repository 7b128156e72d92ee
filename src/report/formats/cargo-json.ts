/**
 * The stream of `cargo check --message-format=json`, which rust-analyzer and reviewdog read.
 *
 * Invariant: places are counted as rustc counts them, in bytes of the file and in characters of the line, and paths
 * start at the workspace's root.
 */
import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { relativePath } from '../../base/relative-path.js';
import type { Span } from '../../base/source-file.js';
import { ancestorsOf, isWithin } from '../../cargo/paths.js';
import type { Package, Target } from '../../cargo/types.js';
import { staysWithin, type Finding } from '../../engine/finding.js';
import { replacementOf } from '../../engine/fixing/apply-edits.js';
import { renderFinding } from '../finding-text.js';
import { rangeOf } from '../results.js';
import { levelOf, printableJson } from '../text.js';
import type { Report } from './index.js';

export function cargoJson(report: Report): string {
  const { findings, project } = report;
  const packages = new Map(project.members.map(member => [member.package.directory, member.package]));
  const messages = findings.map(finding => {
    const { path } = finding.span.file;
    const pkg =
      [...ancestorsOf(path)].flatMap(directory => packages.get(directory) ?? [])[0] ?? project.members[0].package;
    return {
      reason: 'compiler-message',
      package_id: idOf(pkg),
      manifest_path: pkg.manifestPath ?? path,
      target: targetOf(pkg.targets.find(target => target.rootFile === path) ?? pkg.targets[0]),
      message: diagnosticOf(finding, pkg, report),
    };
  });
  const finished = { reason: 'build-finished', success: findings.every(finding => finding.severity !== 'error') };
  return [...messages, finished].map(message => `${printableJson(message)}\n`).join('');
}

/** Cargo leaves out a name that repeats the folder's. */
function idOf({ directory, name, version }: Package): string {
  return `path+${pathToFileURL(directory).href}#${basename(directory) === name ? '' : `${name}@`}${version}`;
}

function targetOf({ kind, crateTypes, name, crateName, rootFile, edition, isTested }: Target): object {
  return {
    kind: kind === 'lib' ? crateTypes : [kind === 'build-script' ? 'custom-build' : kind],
    crate_types: crateTypes,
    name: kind === 'lib' ? crateName : name,
    src_path: rootFile,
    edition: String(edition),
    doc: kind === 'lib' || kind === 'bin',
    doctest: kind === 'lib',
    test: isTested,
  };
}

function diagnosticOf(finding: Finding, { workspaceDirectory: root }: Package, report: Report): object {
  const help = (message: string, spans: object[]): object => ({
    message,
    code: null,
    level: 'help',
    spans,
    children: [],
    rendered: null,
  });
  const suggestions = finding.fixes
    .filter(fix => staysWithin(fix, report.ownFiles))
    .map(fix => {
      const applicability = fix === finding.fixes[0] && fix.safety === 'safe' ? 'MachineApplicable' : 'MaybeIncorrect';
      const spans = fix.edits.map(edit => ({
        ...spanOf(edit.span, root),
        suggested_replacement: replacementOf(edit),
        suggestion_applicability: applicability,
      }));
      return help(fix.title, spans);
    });
  return {
    $message_type: 'diagnostic',
    message: finding.message,
    code: { code: finding.rule, explanation: null },
    level: levelOf(finding.severity),
    spans: [
      spanOf(finding.span, root),
      ...finding.related.map(({ span, label }) => ({ ...spanOf(span, root), is_primary: false, label })),
    ],
    children: [...(finding.help === undefined ? [] : [help(finding.help, [])]), ...suggestions],
    rendered: `${renderFinding(finding, { ...report, cwd: root, hasColour: false })}\n`,
  };
}

function spanOf(span: Span, root: string): object {
  const { file } = span;
  const { line, column, endLine, endColumn } = rangeOf(span);
  const byteAt = (offset: number): number =>
    Buffer.byteLength(file.text.slice(0, offset)) + (file.hasByteOrderMark ? 3 : 0);
  const characterAt = (number: number, units = Infinity): number =>
    [...file.lineText(number).slice(0, units - 1)].length + 1;
  const lines = Array.from({ length: endLine - line + 1 }, (_, index) => line + index);
  return {
    file_name: isWithin(file.path, root) ? relativePath(root, file.path) : file.path,
    byte_start: byteAt(span.start),
    byte_end: byteAt(span.end),
    line_start: line,
    line_end: endLine,
    column_start: characterAt(line, column),
    column_end: characterAt(endLine, endColumn),
    is_primary: true,
    text: lines.map(number => ({
      text: file.lineText(number),
      highlight_start: characterAt(number, number === line ? column : 1),
      highlight_end: characterAt(number, number === endLine ? endColumn : undefined),
    })),
    label: null,
    suggested_replacement: null,
    suggestion_applicability: null,
    expansion: null,
  };
}
