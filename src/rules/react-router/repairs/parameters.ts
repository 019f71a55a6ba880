import { drafted, needed } from '../../../edits/draft.js';
import { ts } from '../../../facts/extract/compiler.js';
import type { ParameterRead } from '../../../frameworks/react-router/behaviour.js';
import type { Program } from '../../../resolve/program.js';
import type { Repair } from '../../rule.js';

/** Makes the reads of one parameter read another, and keeps the names of their variables. */
export function readInstead(program: Program, reads: readonly ParameterRead[], other: string): Repair[] {
  return drafted(program, (draft) => {
    for (const { site, need } of reads) {
      needed(need !== 'required' && /^[A-Za-z_]\w*$/.test(other));
      const found = draft.node(site);
      const node = ts.isIdentifier(found) ? found.parent : found;
      // A type that lists the old name would no longer compile.
      needed(!/useParams\s*<|useParams\(\)\s*as\b|[pP]arams\s*:\s*[{A-Z]/.test(node.getSourceFile().text));
      const editor = draft.editor(site.file);
      if (ts.isPropertyAccessExpression(node)) editor.replaceNode(node.name, other);
      else {
        const element = needed(ts.isBindingElement(node) && node);
        if (element.propertyName) editor.replaceNode(element.propertyName, other);
        else editor.insert(element.getStart(), `${other}: `);
      }
    }
    return `Read the parameter ${other} instead`;
  });
}
