import { textOf, unknown } from '../../evaluate/value.js';
import { type Mapping, type Marks, mayBeTrue } from './entity-classes.js';
import { SQL_NOW } from './model.js';

const COLUMN = /^(Property|PrimaryKey|Enum|Embedded)$/;
const TO_ONE = /^(ManyToOne|OneToOne)$/;

function isStamped(marks: Marks): boolean {
  const made = marks.resultOf(marks.option(COLUMN, 'onCreate') ?? marks.option(COLUMN, 'onUpdate'));
  const isNow = made?.kind === 'external-call' && /^Date\b/.test(made.callee.name);
  return isNow || SQL_NOW.test(textOf(marks.option(COLUMN, 'defaultRaw')) ?? '');
}

export const MIKRO_ORM: Mapping = {
  orm: 'MikroORM',
  // Each driver re-exports the decorators.
  packages: /^@mikro-orm\//,
  isTable: (marks) =>
    marks.has(/^Entity$/) &&
    !['abstract', 'expression', 'virtual', 'view'].some((key) => mayBeTrue(marks.option(/^Entity$/, key))),
  member(marks) {
    const isOwner =
      mayBeTrue(marks.option(/^OneToOne$/, 'owner')) || marks.option(/^OneToOne$/, 'inversedBy') !== undefined;
    const foreign = marks.has(/^ManyToOne$/) || isOwner;
    if (!foreign && !marks.has(COLUMN)) return undefined;
    const embedded = marks.target(/^Embedded$/) ?? marks.resultOf(marks.option(/^Embedded$/, 'entity'));
    return {
      primary: marks.has(/^PrimaryKey$/) || mayBeTrue(marks.option(/./, 'primary')),
      stamped: isStamped(marks),
      foreign,
      embeds: marks.has(/^Embedded$/) ? (embedded ?? unknown('dynamic', 'its class is not named')) : undefined,
      mayHaveDeleteRule: foreign
        ? ['deleteRule', 'onDelete', 'cascade', 'createForeignKeyConstraint'].some((key) => marks.option(TO_ONE, key))
        : undefined,
    };
  },
};
