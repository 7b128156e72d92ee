/** SARIF 2.1.0, for code scanning services. */
import { isAbsolute, join, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Fix } from '../../base/edit.js';
import { relativePath } from '../../base/relative-path.js';
import type { RelatedPlace, Span } from '../../base/source-file.js';
import { applicableFix, fullMessage } from '../../engine/finding.js';
import { editsByPath, replacementOf } from '../../engine/fixing/apply-edits.js';
import { version } from '../../engine/installation.js';
import type { Rule } from '../../engine/rules/create-rule.js';
import { rangeOf } from '../results.js';
import { levelOf, printableJson } from '../text.js';
import { fingerprints } from './fingerprints.js';
import type { Report } from './index.js';

const ROOT = '%SRCROOT%';

export function sarif({ findings, project: { rules }, root, ownFiles }: Report): string {
  const prints = fingerprints(findings, root);
  const results = findings.map((finding, index) => {
    const fix = applicableFix(finding, ownFiles);
    return {
      ruleId: finding.rule,
      ruleIndex: rules.findIndex(rule => rule.name === finding.rule),
      level: levelOf(finding.severity),
      message: { text: escapeLinks(fullMessage(finding)) + linksTo(finding.related) },
      locations: [locationOf(finding.span, root)],
      relatedLocations: finding.related.map(({ span, label }, id) => ({
        id,
        ...locationOf(span, root),
        message: messageOf(label),
      })),
      partialFingerprints: { 'macroscope/v1': prints[index] },
      fixes: fix && [fixOf(fix, root)],
    };
  });
  const run = {
    tool: { driver: { name: 'macroscope', version, semanticVersion: version, rules: rules.map(descriptorOf) } },
    originalUriBaseIds: { [ROOT]: { uri: pathToFileURL(join(root, sep)).href } },
    columnKind: 'utf16CodeUnits',
    results,
  };
  return `${printableJson({ $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] }, 2)}\n`;
}

function descriptorOf({ name, meta: { docs } }: Rule): object {
  const text = `${docs.description}. For the reason and examples, run \`macroscope explain ${name}\`.`;
  return {
    id: name,
    shortDescription: { text: docs.description },
    fullDescription: { text },
    help: { text },
    defaultConfiguration: {
      enabled: docs.level === 'error' || docs.level === 'warn',
      level: docs.level === 'error' ? 'error' : 'warning',
    },
  };
}

function messageOf(text: string): object {
  return { text: escapeLinks(text) };
}

/** `[text](target)` would be read as a link. */
function escapeLinks(text: string): string {
  return text.replace(/\[([^[\]]*)\]\(/g, '\\[$1\\](');
}

/** GitHub shows a related location only where the message links to its id. */
function linksTo(related: readonly RelatedPlace[]): string {
  const links = related.map(({ label }, id) => `[${label.replace(/[[\]\\]/g, '\\$&')}](${id})`);
  return links.length === 0 ? '' : ` See: ${links.join('; ')}.`;
}

function locationOf(span: Span, root: string): object {
  return { physicalLocation: { artifactLocation: artifactOf(span.file.path, root), region: regionOf(span) } };
}

function artifactOf(path: string, root: string): object {
  const inner = relativePath(root, path);
  if (inner.startsWith('../') || isAbsolute(inner)) return { uri: pathToFileURL(path).href };
  return { uri: inner.split('/').map(encodeURIComponent).join('/'), uriBaseId: ROOT };
}

function regionOf(span: Span): object {
  const { line, column, endLine, endColumn } = rangeOf(span);
  return { startLine: line, startColumn: column, endLine, endColumn };
}

function fixOf({ title, safety, edits }: Fix, root: string): object {
  return {
    description: messageOf(title),
    properties: { safety },
    artifactChanges: [...editsByPath(edits)].map(([path, inFile]) => ({
      artifactLocation: artifactOf(path, root),
      replacements: inFile.map(edit => ({
        deletedRegion: regionOf(edit.span),
        insertedContent: { text: replacementOf(edit) },
      })),
    })),
  };
}
