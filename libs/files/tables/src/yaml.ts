import { InputError, messageOf } from '@sparewise/domain';
import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from 'yaml';
import { gather, openBytes, type TableFile } from './bytes';
import { LIMITS } from './limits';
import { TextSource } from './text';

export interface YamlFile {
  /** Null for a file with no content. */
  value: unknown;
  /** The line of the entry at this path, or of the nearest one above it. */
  lineOf(path: readonly PropertyKey[]): number | undefined;
}

/** Reads YAML or JSON in any encoding. With `codesAsText`, a number with leading zeros such as 0001 stays text. */
export async function readYaml(file: TableFile, { codesAsText = false } = {}): Promise<YamlFile> {
  const source = await openBytes(file);
  const blocks = await gather(source, new TextSource(source, []).blocks(), 'YAML', LIMITS.yamlBytes);
  // Editors bring in tabs, which YAML does not take for indentation.
  const text = blocks
    .join('')
    .replace(/^```.*/gm, '')
    .replace(/^\t+/gm, (tabs) => '  '.repeat(tabs.length));
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false, stringKeys: true, merge: true });
  const [error] = document.errors;
  if (error) throw new InputError(`${file.name} line ${lineCounter.linePos(error.pos[0]).line}: ${error.message}`);
  visit(document, {
    Scalar(_, node) {
      if (codesAsText && typeof node.value === 'number' && /^0\d/.test(node.source ?? '')) node.value = node.source;
    },
  });

  function lineOf(path: readonly PropertyKey[]): number | undefined {
    if (path.length === 0) return undefined;
    const parent = document.getIn(path.slice(0, -1), true);
    const key = String(path.at(-1));
    const pair = isMap(parent) ? parent.items.find((item) => isScalar(item.key) && item.key.value === key) : undefined;
    const node = isSeq(parent) ? parent.items[Number(key)] : pair?.key;
    return isNode(node) && node.range ? lineCounter.linePos(node.range[0]).line : lineOf(path.slice(0, -1));
  }

  try {
    return { value: document.toJS(), lineOf };
  } catch (cause) {
    throw new InputError(`${file.name}: ${messageOf(cause)}`);
  }
}
