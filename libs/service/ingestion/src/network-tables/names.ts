import { InputError, NODE_KINDS, type NodeKind } from '@sparewise/domain';
import { labelKey, quoted } from '@sparewise/files-tables';

const KIND_WORDS: Record<NodeKind, string> = {
  supplier: 'a supplier',
  central: 'a central warehouse',
  local: 'a local warehouse',
  base: 'a base',
  inspection: 'an inspection centre',
  'in-house': 'an in-house repair centre',
  contract: 'a contract repair centre',
};

export function describeKind(kind: NodeKind): string {
  return KIND_WORDS[kind];
}

/** Takes "Central warehouse" or "in_house" as readily as the kind's own name. */
export function kindNamed(text: string): NodeKind {
  const kind = NODE_KINDS.find((name) => labelKey(text).startsWith(labelKey(name)));
  if (kind) return kind;
  throw new InputError(`kind ${quoted(text)} is none of ${NODE_KINDS.join(', ')}`);
}

/** What the tables read so far have named, to check the later ones against. */
export class Names {
  readonly nodes = new Map<string, NodeKind>();
  readonly parts = new Set<string>();
  private readonly lines = new Map<string, number>();

  /** Refuses a second row for the same thing. */
  once(what: string, key: string[], line: number): void {
    const id = JSON.stringify([what, ...key]);
    const first = this.lines.get(id);
    if (first !== undefined) throw new InputError(`${what} ${key.map(quoted).join(' with ')} is also on line ${first}`);
    this.lines.set(id, line);
  }

  kindOf(node: string): NodeKind {
    const kind = this.nodes.get(node);
    if (!kind) throw new InputError(`${quoted(node)} is not in the nodes table`);
    return kind;
  }

  node(name: string, ...allowed: NodeKind[]): string {
    const kind = this.kindOf(name);
    if (allowed.includes(kind)) return name;
    throw new InputError(`${quoted(name)} is ${describeKind(kind)}, not ${allowed.map(describeKind).join(' or ')}`);
  }

  part(name: string): string {
    if (this.parts.has(name)) return name;
    throw new InputError(`part ${quoted(name)} is not in the parts table`);
  }
}
