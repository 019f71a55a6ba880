import type { SourceFile } from '../../facts/source-file.js';
import type { ClassNode, Decorator, Expression } from '../../facts/syntax.js';
import { importsPackage, type Program } from '../../resolve/program.js';
import type { FileView } from '../file-view.js';
import type { LinkedRule, Report } from '../rule.js';
import { memberName } from '../shared/nest-classes.js';
import { packageIdOf, pathOf, shapeOf, targetOfName, writtenAs } from '../shared/written-names.js';
import { lazily } from './repairs/lazily.js';

const ROUTE = /^@nestjs\/common:(Get|Post|Put|Patch|Delete|Head|Options|All|Search|Sse)$/;
const SINGLE_USE = /^@nestjs\/common:(Controller|Injectable|Module|Catch|HttpCode|Redirect|Render|Version|Inject)$/;

interface Written {
  node: Decorator;
  name: string;
  /** Equal for decorators that write the same metadata. */
  slot: string;
  overwrites: boolean;
}

export const noDuplicateDecorators: LinkedRule = {
  id: 'correctness/no-duplicate-decorators',
  severity: 'warning',
  description: 'A declaration repeats a decorator, or has two of which only one can apply.',
  scope: 'linked',
  *check(view: FileView, program: Program): Iterable<Report> {
    const { file } = view;
    if (!importsPackage(file, '@nestjs') && !importsPackage(file, 'class-validator')) return;
    for (const statement of file.facts.statements) {
      if (statement.kind !== 'declaration' || statement.value.kind !== 'class') continue;
      for (const [label, decorators] of stacksIn(statement.name, statement.value)) {
        const written = decorators.map((node) => describe(program, file, node));
        for (const [index, { node, name, slot, overwrites }] of written.entries()) {
          const earlier = written.slice(0, index).filter((other) => other.slot === slot);
          const isCopy = earlier.some((other) => isWrittenAlike(program, file, other.node, node));
          if (!earlier[0] || (!isCopy && !overwrites)) continue;
          yield {
            at: view.site(node),
            subject: [{ name: statement.name, file }, label, name],
            message: isCopy
              ? `${label} has the same @${name} twice.`
              : `${label} has @${earlier[0].name} above this @${name}. They write the same metadata, and the upper one wins.`,
            help: isCopy ? 'Remove one, or replace it with what was meant.' : 'Merge them into one, or remove one.',
            repairs: isCopy
              ? lazily(({ dropDecorator }, { program: edited }) => dropDecorator(edited, view.site(node)))
              : undefined,
          };
        }
      }
    }
  },
};

/** The declarations of a class that have several decorators. */
function* stacksIn(name: string, { decorators, members }: ClassNode): Iterable<[label: string, Decorator[]]> {
  if (decorators?.[1]) yield [name, decorators];
  for (const member of members) {
    if (member.kind === 'static-block') continue;
    if (member.decorators?.[1]) yield [`${name}.${memberName(member)}`, member.decorators];
    for (const node of member.kind === 'method' ? member.value.parameters : []) {
      if (node.decorators?.[1]) yield [`${name}.${memberName(member)}(${memberName(node)})`, node.decorators];
    }
  }
}

function calleeOf({ expression }: Decorator): Expression {
  return expression.kind === 'call' ? expression.callee : expression;
}

function describe(program: Program, file: SourceFile, node: Decorator): Written {
  const callee = calleeOf(node);
  const name = pathOf(callee)?.join('.') ?? 'decorator';
  const id = packageIdOf(targetOfName(program, file, callee)) ?? name;
  const isRoute = ROUTE.test(id);
  return { node, name, slot: isRoute ? '@route' : id, overwrites: isRoute || SINGLE_USE.test(id) };
}

function isWrittenAlike(program: Program, file: SourceFile, a: Decorator, b: Decorator): boolean {
  return shapeOf(a) === shapeOf(b) && writtenAs(program, file, a) === writtenAs(program, file, b);
}
