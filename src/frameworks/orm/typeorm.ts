import { textOf } from '../../evaluate/value.js';
import { type Mapping, mayBeTrue } from './entity-classes.js';
import { SQL_NOW } from './model.js';

const COLUMN = /^(Primary(Generated)?|ObjectId|(Create|Update|Delete)Date|Version)?Column$/;
const TO_ONE = /^(ManyToOne|OneToOne)$/;

export const TYPEORM: Mapping = {
  orm: 'TypeORM',
  packages: /^typeorm:/,
  // A `@ChildEntity` shares its parent's table.
  isTable: (marks) => marks.has(/^Entity$/),
  member(marks) {
    const foreign = marks.has(/^ManyToOne$/) || (marks.has(/^OneToOne$/) && marks.has(/^JoinColumn$/));
    if (!foreign && !marks.has(COLUMN)) return undefined;
    const initial = marks.resultOf(marks.option(COLUMN, 'default'));
    return {
      primary: marks.has(/^(Primary(Generated)?|ObjectId)Column$/) || mayBeTrue(marks.option(/./, 'primary')),
      stamped: marks.has(/^(Create|Update)DateColumn$/) || SQL_NOW.test(textOf(initial) ?? ''),
      foreign,
      embeds: marks.target(/^Column$/),
      mayHaveDeleteRule: foreign
        ? ['onDelete', 'createForeignKeyConstraints'].some((key) => marks.option(TO_ONE, key))
        : undefined,
    };
  },
};
