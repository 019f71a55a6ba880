import type { Attribute, BlockAttribute, Field, Model } from '@mrleebo/prisma-ast';
import { BoundedMap } from '../../facts/bounded-map.js';
import type { Unchecked } from '../../findings/finding.js';
import { isInTestFolder, type Program } from '../../resolve/program.js';
import { type Entity, type Relation, SQL_NOW } from './model.js';
import { parsePrisma } from './prisma-parser.js';

interface PrismaSchema {
  entities: Entity[];
  problems: Unchecked[];
}

/** The generated client holds a copy of the schema. */
const COPY = /(^|\/)(node_modules|generated|\.prisma|dist)\//;
const REMEMBERED_CHARACTERS = 4_000_000;
/** Both sides of a review, and every fix that is tried, mostly have the same schema. */
const parsed = new BoundedMap<string, PrismaSchema>(REMEMBERED_CHARACTERS);

/** Every `.prisma` file. A model says all that is asked of it, so the files of one schema are read apart. */
export function prismaSchemaOf(program: Program): PrismaSchema {
  return program.derive(readSchemas);
}

function readSchemas({ snapshot }: Program): PrismaSchema {
  const paths = [...snapshot.files.keys()].filter(
    (path) => path.endsWith('.prisma') && !COPY.test(path) && !isInTestFolder(path),
  );
  const keyOf = (path: string): string => `${snapshot.files.get(path)}:${path}`;
  const known = new Map(paths.map((path) => [path, parsed.get(keyOf(path))]));
  const fresh = paths.filter((path) => !known.get(path));
  for (const [path, content] of fresh.length > 0 ? snapshot.readMany(fresh) : []) {
    const schema = 'text' in content ? readSchema(path, content.text) : unreadable(path, 1, content.unreadable);
    if ('text' in content) parsed.set(keyOf(path), schema, content.text.length + path.length);
    known.set(path, schema);
  }
  const schemas = paths.flatMap((path) => known.get(path) ?? []);
  return {
    entities: schemas.flatMap(({ entities }) => entities),
    problems: schemas.flatMap(({ problems }) => problems),
  };
}

function unreadable(file: string, line: number, reason: string): PrismaSchema {
  return { entities: [], problems: [{ file, line, reason }] };
}

function readSchema(path: string, text: string): PrismaSchema {
  const schema = parsePrisma(text);
  if (schema.type === 'error') return unreadable(path, schema.line, 'the Prisma schema could not be parsed');
  return {
    entities: schema.list.flatMap((block) => (block.type === 'model' ? entityOf(path, block) : [])),
    problems: [],
  };
}

function attributeOf({ attributes = [] }: Field, name: string): Attribute | undefined {
  return attributes.find((attribute) => attribute.name === name && !attribute.group);
}

function argumentOf(attribute: Attribute | undefined, key: string): unknown {
  for (const { value } of attribute?.args ?? []) {
    if (typeof value === 'object' && value && 'key' in value && value.key === key) return value.value;
  }
  return undefined;
}

function entityOf(path: string, { name, properties, location }: Model): Entity[] {
  const blockAttributes = properties.filter((entry): entry is BlockAttribute => entry.type === 'attribute');
  const has = (attribute: string): boolean => blockAttributes.some((entry) => entry.name === attribute);
  if (has('ignore')) return [];
  const fields = properties.filter((entry): entry is Field => entry.type === 'field');
  const keysOf = (field: Field): unknown[] =>
    (argumentOf(attributeOf(field, 'relation'), 'fields') as { args?: unknown[] } | undefined)?.args ?? [];
  const foreignKeys = new Set(fields.flatMap(keysOf));
  const relations = fields
    .filter((field) => keysOf(field).length > 0)
    .map(
      (field): Relation => ({
        owner: name,
        name: field.name,
        at: { path, line: field.location?.startLine ?? 1 },
        mayHaveDeleteRule: argumentOf(attributeOf(field, 'relation'), 'onDelete') !== undefined,
      }),
    );
  const columns = fields
    .filter((field) => !attributeOf(field, 'relation'))
    .map((field) => ({
      name: field.name,
      primary: attributeOf(field, 'id') !== undefined,
      stamped:
        attributeOf(field, 'updatedAt') !== undefined ||
        (field.fieldType === 'DateTime' && SQL_NOW.test(JSON.stringify(attributeOf(field, 'default')?.args ?? ''))),
      foreign: foreignKeys.has(field.name),
    }));
  const hasUniqueKey = has('unique') || fields.some((field) => !field.optional && attributeOf(field, 'unique'));
  const at = { path, line: location?.startLine ?? 1 };
  const hasColumn: Entity['hasColumn'] = (test) => columns.some(test);
  return [{ orm: 'Prisma', name, at, hasColumn, hasCompositeKey: has('id'), hasUniqueKey, relations, open: false }];
}
