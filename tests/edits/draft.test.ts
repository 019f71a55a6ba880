import { describe, expect, test } from 'vitest';
import { type Draft, drafted } from '../../src/edits/draft.js';
import { descendantsOf } from '../../src/edits/nodes.js';
import { applyEdits } from '../../src/edits/text-edits.js';
import { ts } from '../../src/facts/extract/compiler.js';
import type { SourceFile } from '../../src/facts/source-file.js';
import { programOf } from '../support/analyse.js';

const PATH = 'src/users/users.ts';
const OTHERS = {
  'src/mail/mail.ts': 'export class Mail {}',
  'src/db/db.ts': 'export class Db {}',
  'src/zip/zip.ts': 'export class Zip {}',
  'src/users/own.ts': 'export class Own {}',
};
const ALIASES = { 'tsconfig.json': '{ "compilerOptions": { "paths": { "@app/*": ["./src/*"] } } }' };

async function edited(text: string, write: (draft: Draft, file: SourceFile) => void, extra = {}) {
  const program = await programOf({ ...OTHERS, ...extra, [PATH]: text });
  const [repair] = drafted(program, (draft) => {
    write(draft, program.files.get(PATH) as SourceFile);
    return '';
  });
  return repair && applyEdits(text, repair.edits);
}

const importing = (name: string, path: string) => (draft: Draft, file: SourceFile) =>
  draft.nameOf(file, { file: draft.program.files.get(path) as SourceFile, name });
const importMail = importing('Mail', 'src/mail/mail.ts');

function firstList(draft: Draft, file: SourceFile) {
  const editor = draft.editor(file);
  const list = descendantsOf(editor.source).find(ts.isArrayLiteralExpression);
  if (!list) throw new Error('no list');
  return { editor, list };
}

describe('an import follows', () => {
  test.each([
    ['quotes and semicolons', 'import {Db} from "../db/db"\n', 'import {Mail} from "../mail/mail"\n'],
    ['line endings', "import { Db } from '../db/db';\r\n", "import { Mail } from '../mail/mail';\r\n"],
    ['the .js suffix', "import { Db } from '../db/db.js';\n", "import { Mail } from '../mail/mail.js';\n"],
    ['a trailing comment', "import { Db } from '../db/db'; // why\n", "import { Mail } from '../mail/mail';\n"],
    ['an alias', "import { Db } from '@app/db/db';\n", "import { Mail } from '@app/mail/mail';\n"],
  ])('%s', async (_, existing, added) => {
    expect(await edited(existing, importMail, ALIASES)).toBe(existing + added);
  });

  test('the sorted order', async () => {
    const [db, zip] = ["import { Db } from '../db/db';\n", "import { Zip } from '../zip/zip';\n"];
    const mail = "import { Mail } from '../mail/mail';\n";
    expect(await edited(db + zip, importMail)).toBe(db + mail + zip);
    expect(await edited(zip + db, importMail)).toBe(zip + db + mail);
  });

  test('the neighbours, with aliases only for what they use them for', async () => {
    const neighbour = {
      'src/users/b.ts': "import { Db } from '@app/db/db';\nimport { Own } from './own';",
      ...ALIASES,
    };
    expect(await edited('run();\n', importMail, neighbour)).toBe("import { Mail } from '@app/mail/mail';\n\nrun();\n");
    expect(await edited('', importing('Own', 'src/users/own.ts'), neighbour)).toContain("from './own'");
  });

  test('the way that others reach a package of the workspace, and never goes around it', async () => {
    const library = { 'libs/kv/package.json': '{ "name": "@x/kv" }', 'libs/kv/src/kv.ts': 'export class Kv {}' };
    const published = {
      'package.json': '{ "workspaces": ["libs/*"], "dependencies": { "@x/kv": "*" } }',
      'libs/kv/src/index.ts': "export * from './kv';",
      'src/main.ts': "import { Kv } from '@x/kv';",
    };
    const importKv = importing('Kv', 'libs/kv/src/kv.ts');
    expect(await edited('', importKv, { ...library, ...published })).toContain("import { Kv } from '@x/kv';");
    expect(await edited('', importKv, library)).toBeUndefined();
  });
});

describe('a name', () => {
  test('joins the statement that imports from its package', async () => {
    const text = "import {\n\tInject,\n\tModule\n} from 'x';\n";
    expect(await edited(text, (draft, file) => draft.packageName(file, 'x', 'Optional'))).toBe(
      "import {\n\tInject,\n\tModule,\n\tOptional\n} from 'x';\n",
    );
  });

  test('that is imported as a type becomes a value, and its neighbours stay types', async () => {
    expect(await edited("import type { Options, Mail } from '../mail/mail';", importMail)).toBe(
      "import { type Options, Mail } from '../mail/mail';",
    );
  });

  test('that is taken, or not exported, cannot be imported', async () => {
    expect(await edited('class Mail {}', importMail)).toBeUndefined();
    expect(await edited('', importMail, { 'src/mail/mail.ts': 'class Mail {}' })).toBeUndefined();
  });

  test('is dropped with its statement', async () => {
    const text = "import { Db } from '../db/db';\nimport { A, B } from 'x';\n";
    const drop = (draft: Draft, file: SourceFile) => {
      for (const name of ['Db', 'B']) draft.dropImport(file, name);
    };
    expect(await edited(text, drop)).toBe("import { A } from 'x';\n");
  });
});

test.each([
  ['[]', '[M]'],
  ['[Z, A]', '[Z, A, M]'],
  ['[A, Z]', '[A, M, Z]'],
  ['[\n    A, // first\n  ]', '[\n    A, // first\n    M,\n  ]'],
  ['[\n\tA // first\n]', '[\n\tA, // first\n\tM\n]'],
  ['[\r\n  // about X\r\n  X,\r\n  Z,\r\n]', '[\r\n  M,\r\n  // about X\r\n  X,\r\n  Z,\r\n]'],
  ['[\n  // none yet.\n]', '[\n  // none yet.\n  M,\n]'],
  [
    `{\n  list: [${'A'.repeat(33)}, ${'B'.repeat(33)}],\n}`,
    `{\n  list: [\n    ${'A'.repeat(33)},\n    ${'B'.repeat(33)},\n    M,\n  ],\n}`,
  ],
])('an entry is added to %j', async (before, after) => {
  const result = await edited(`x = ${before}`, (draft, file) => {
    const { editor, list } = firstList(draft, file);
    editor.add(list, 'M');
  });
  expect(result).toBe(`x = ${after}`);
});

test.each([
  ['[M]', '[]'],
  ['[M, A]', '[A]'],
  ['[A, M]', '[A]'],
  ['[\n  A,\n  M, // why\n  Z,\n]', '[\n  A,\n  Z,\n]'],
])('an entry is removed from %j', async (before, after) => {
  const result = await edited(before, (draft, file) => {
    const { editor, list } = firstList(draft, file);
    for (const entry of list.elements) if (entry.getText() === 'M') editor.remove(list, entry);
  });
  expect(result).toBe(after);
});

describe('copied code', () => {
  const copied = (source: string) =>
    edited(
      '',
      (draft, file) => {
        const from = draft.program.files.get('src/from.ts') as SourceFile;
        const origin = { program: draft.program, file: from, pathOf: (path: string) => path };
        draft.editor(file).insert(0, draft.copy(origin, firstList(draft, from).list, file));
      },
      { 'src/from.ts': source },
    );

  test('brings the imports that it needs', async () => {
    const result = await copied("import { Db } from './db/db';\nimport * as x from 'x';\n[(db: Db) => x.run(db)];");
    expect(result).toContain("import * as x from 'x';");
    expect(result).toContain("import { Db } from '../db/db';");
  });

  test.each([
    ['a private constant', 'const secret = 1;\n[secret];'],
    ['a parameter', 'function f(options) { return [options]; }'],
    ['its own folder', '[__dirname];'],
  ])('is refused when it reads %s', async (_, source) => {
    expect(await copied(source)).toBeUndefined();
  });
});
