import { lineageOf } from '../../evaluate/classes.js';
import { decoratorsOf } from '../../evaluate/decorators.js';
import type { Evaluator } from '../../evaluate/evaluator.js';
import type { ClassValue, Value } from '../../evaluate/value.js';
import { ambientEvaluator } from '../../frameworks/nest/declared-modules.js';
import { type Handler, handlersOf, inheritedDecoratorsOf } from '../../frameworks/nest/endpoints/handlers.js';
import { optionOf } from '../../frameworks/orm/entity-classes.js';
import type { LinkedRule, Report } from '../rule.js';
import { managedClasses } from '../shared/managed-classes.js';
import { words } from '../shared/surroundings.js';
import { returnedBy } from './shared/returned-types.js';

const ENTITY =
  /^(typeorm:(Child)?Entity|@mikro-orm\/[\w-]+:Entity|@nestjs\/mongoose:Schema|sequelize-typescript:Table)$/;
const SENSITIVE =
  /(^|(hashed|encrypted) )password$|\bpassword hash$|\b(salt|secret|private key|(refresh|reset) token)$/;
const RESHAPES = /^@nestjs\/common:(UseInterceptors|SerializeOptions)$/;

export const noRawEntityInResponse: LinkedRule = {
  id: 'security/no-raw-entity-in-response',
  severity: 'warning',
  description: 'A handler returns a database entity, so every column reaches the client.',
  scope: 'linked',
  check(view, program) {
    const evaluator = ambientEvaluator(program);
    return managedClasses(view, program).flatMap((type) =>
      handlersOf(evaluator, type)
        .filter(({ kind, owner }) => kind === 'http' && owner === type)
        .flatMap((handler) => check(evaluator, handler)),
    );
  },
};

function isEntity(evaluator: Evaluator, value: Value): boolean {
  if (value.kind === 'external') return value.package === '@prisma/client' && /^[A-Z]\w*$/.test(value.name);
  return value.kind === 'class' && decoratorsOf(evaluator, value).some(({ id }) => ENTITY.test(id));
}

function check(evaluator: Evaluator, { owner, method, name }: Handler): Report[] {
  const entity = returnedBy(evaluator, owner, method).find((value) => isEntity(evaluator, value));
  if (entity?.kind !== 'class' && entity?.kind !== 'external') return [];
  const isReshaped = [...inheritedDecoratorsOf(evaluator, owner), ...decoratorsOf(evaluator, owner, method)].some(
    ({ id, args }) => RESHAPES.test(id) && !args.every((arg) => arg.kind === 'external'),
  );
  const exposed = entity.kind === 'class' && !isReshaped ? exposedSecrets(evaluator, entity) : [];
  const consequence = exposed.length
    ? `and nothing hides its ${exposed.join(', ')}`
    : 'so a new column becomes part of the API';
  return [
    {
      at: { file: owner.file, span: method },
      subject: [{ name: owner.name, file: owner.file }, name],
      message: `${owner.name}.${name} returns the entity ${entity.name}, ${consequence}.`,
      help: 'Return a DTO with the fields that the client needs.',
      severity: exposed.length ? undefined : 'info',
    },
  ];
}

function exposedSecrets(evaluator: Evaluator, entity: ClassValue): string[] {
  const { classes } = lineageOf(evaluator, entity);
  const serialisesItself = classes.some(({ node }) =>
    node.members.some((member) => 'key' in member && member.key === 'toJSON'),
  );
  const isSerialised = inheritedDecoratorsOf(evaluator, entity).some(
    (decorator) => decorator.id === 'class-transformer:Exclude' || optionOf(evaluator, decorator, 'toJSON'),
  );
  if (serialisesItself || isSerialised) return [];
  return classes.flatMap((owner) =>
    owner.node.members.flatMap((member) => {
      if (member.kind !== 'field' || typeof member.key !== 'string' || !SENSITIVE.test(words(member.key))) return [];
      const decorators = decoratorsOf(evaluator, owner, member);
      const isHidden = decorators.some(
        (decorator) =>
          /^$|^class-transformer:(Exclude|Transform)$/.test(decorator.id) ||
          ['select', 'hidden', 'lazy'].some((key) => optionOf(evaluator, decorator, key)),
      );
      return decorators.length > 0 && !isHidden ? [member.key] : [];
    }),
  );
}
