import { decoratorsOf } from '../../evaluate/decorators.js';
import type { SourceFile } from '../../facts/source-file.js';
import type { ArrayLiteral, Decorator, Node } from '../../facts/syntax.js';
import type { Program } from '../../resolve/program.js';
import type { Target } from '../../resolve/symbols.js';
import type { FileView } from '../file-view.js';
import type { LinkedRule, Report } from '../rule.js';
import { named, nestClassesIn } from '../shared/nest-classes.js';
import { packageIdOf, shapeOf, targetOfName, writtenAs } from '../shared/written-names.js';
import { lazily } from './repairs/lazily.js';

const MAX_LABEL = 60;

export const noDuplicateModuleMetadata: LinkedRule = {
  id: 'correctness/no-duplicate-module-metadata',
  severity: 'warning',
  description: 'One list of a module has the same entry twice.',
  scope: 'linked',
  *check(view: FileView, program: Program): Iterable<Report> {
    const { file } = view;
    for (const { type, kind, evaluator } of nestClassesIn(program, file)) {
      const applied =
        kind === 'module' && decoratorsOf(evaluator, type).find(({ id }) => id === '@nestjs/common:Module');
      const decorator = applied && type.node.decorators?.find((node) => node === applied.site.span);
      for (const [list, { elements }] of decorator ? listsIn(decorator) : []) {
        for (const node of repeatsIn(program, file, elements)) {
          const text = writtenAs(program, file, node);
          // Options can hold a secret.
          const label = text.length <= MAX_LABEL && !/['"`]/.test(text) ? text : 'the same entry';
          yield {
            at: view.site(node),
            subject: [named(type), list, label],
            message: `${type.name} lists ${label} more than once in its ${list}.`,
            help: 'Remove the repeat, or replace it with what was meant.',
            repairs: lazily(({ dropEntry }, { program: edited }) => dropEntry(edited, view.site(node))),
          };
        }
      }
    }
  },
};

function listsIn({ expression }: Decorator): [string, ArrayLiteral][] {
  const [metadata] = expression.kind === 'call' ? expression.args : [];
  return (metadata?.kind === 'object' ? metadata.properties : []).flatMap((property): [string, ArrayLiteral][] =>
    property.kind === 'property' && typeof property.key === 'string' && property.value.kind === 'array'
      ? [[property.key, property.value]]
      : [],
  );
}

function repeatsIn(program: Program, file: SourceFile, elements: readonly Node[]): Node[] {
  const seen = new Map<string, Node[]>();
  return elements.filter((node) => {
    const declaration = declarationOf(targetOfName(program, file, node));
    const key = declaration ?? shapeOf(node);
    const earlier = seen.get(key) ?? [];
    seen.set(key, [...earlier, node]);
    return earlier.some((other) => declaration ?? writtenAs(program, file, other) === writtenAs(program, file, node));
  });
}

function declarationOf(target: Target | undefined): string | undefined {
  if (target?.kind === 'declared') return `${target.file.path}:${target.name}`;
  // The default exports of a package's subpaths share one id.
  return target?.kind === 'external' ? `${target.hops.at(-1)?.request.specifier} ${packageIdOf(target)}` : undefined;
}
