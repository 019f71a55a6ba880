import { type Draft, drafted, needed } from '../../../edits/draft.js';
import { descendantsOf, propertyOf, unwrapped } from '../../../edits/nodes.js';
import { type TS, ts } from '../../../facts/extract/compiler.js';
import type { SourceFile } from '../../../facts/source-file.js';
import type { Injection, NestApp } from '../../../frameworks/nest/model.js';
import type { Repair } from '../../rule.js';
import { addToList, hostMetadata, type Metadata, writtenEntries } from './metadata.js';
import { originIn } from './names.js';
import { ownersOf } from './supply.js';

/** A package's way to register one entity, model or queue in a module. */
interface Feature {
  package: string;
  /** The decorators and functions that name its token. */
  askedBy: RegExp;
  module: string;
  method: string;
  /** What is registered: the class itself, `{ name, schema }` or `{ name }`. */
  entry: 'class' | 'model' | 'queue';
}

const REPOSITORY = /^(InjectRepository|getRepositoryToken)$/;
const MODEL = /^(InjectModel|getModelToken)$/;
const QUEUE = /^(InjectQueue|getQueueToken)$/;
const FEATURES: readonly Feature[] = [
  { package: '@nestjs/typeorm', askedBy: REPOSITORY, module: 'TypeOrmModule', method: 'forFeature', entry: 'class' },
  { package: '@mikro-orm/nestjs', askedBy: REPOSITORY, module: 'MikroOrmModule', method: 'forFeature', entry: 'class' },
  { package: '@nestjs/sequelize', askedBy: MODEL, module: 'SequelizeModule', method: 'forFeature', entry: 'class' },
  { package: '@nestjs/mongoose', askedBy: MODEL, module: 'MongooseModule', method: 'forFeature', entry: 'model' },
  { package: '@nestjs/bull', askedBy: QUEUE, module: 'BullModule', method: 'registerQueue', entry: 'queue' },
  { package: '@nestjs/bullmq', askedBy: QUEUE, module: 'BullModule', method: 'registerQueue', entry: 'queue' },
];

interface Request {
  feature: Feature;
  file: SourceFile;
  call: TS.CallExpression;
}

function requestOf(draft: Draft, { dependency: { site } }: Injection): Request | undefined {
  if (!site) return undefined;
  for (const call of descendantsOf(draft.node(site)).filter(ts.isCallExpression)) {
    const target = draft.program.symbols.lookUpPath(site.file, call.expression.getText().split('.'))?.target;
    if (target?.kind !== 'external') continue;
    const feature = FEATURES.find(
      (one) => one.package === target.package && one.askedBy.test(target.path.at(-1) ?? ''),
    );
    if (feature) return { feature, file: site.file, call };
  }
  return undefined;
}

/** Adds an entity or a model to `forFeature`, or a queue to `registerQueue`. */
export function registerFeature(app: NestApp, injection: Injection, kinds: readonly Feature['entry'][]): Repair[] {
  return drafted(app.evaluator.program, (draft) => {
    const request = needed(requestOf(draft, injection));
    const { feature, file, call } = request;
    needed(kinds.includes(feature.entry));
    const metadata = hostMetadata(draft, injection);
    const [subject, connection] = call.arguments;
    const entry = entryFor(draft, request, metadata, app, injection);
    const callee = `${draft.packageName(metadata.file, feature.package, feature.module)}.${feature.method}`;
    const list = writtenEntries(metadata, 'imports')
      .map(unwrapped)
      .filter(ts.isCallExpression)
      .filter((other) => other.expression.getText() === callee && sameText(other.arguments[1], connection))
      .flatMap((other) => (other.arguments[0] ? unwrapped(other.arguments[0]) : []))
      .find(ts.isArrayLiteralExpression);
    if (list) draft.editor(metadata.file).add(list, entry);
    else {
      const rest = connection ? `, ${draft.copy(originIn(draft, file), connection, metadata.file)}` : '';
      addToList(draft, metadata, 'imports', `${callee}(${feature.entry === 'queue' ? entry : `[${entry}]`}${rest})`);
    }
    const name = subject?.getText().replace(/\.name$/, '') ?? 'the default queue';
    return `Register ${name} with ${callee}() in ${metadata.name}`;
  });
}

function sameText(a: TS.Node | undefined, b: TS.Node | undefined): boolean {
  return a?.getText().replace(/['"`]/g, '') === b?.getText().replace(/['"`]/g, '');
}

function entryFor(draft: Draft, request: Request, { file }: Metadata, app: NestApp, injection: Injection): string {
  const subject = needed(request.call.arguments[0]);
  const written = (): string =>
    ts.isStringLiteral(subject)
      ? draft.editor(file).quoted(subject.text)
      : draft.copy(originIn(draft, request.file), subject, file);
  if (request.feature.entry === 'class') return written();

  // Another module's entry has the schema, or the queue's connection and options.
  for (const site of ownersOf(app, injection).flatMap(({ sites }) => sites.slice(0, 1))) {
    const node = draft.node(site);
    if (!ts.isObjectLiteralExpression(node) || !propertyOf(node, 'name')) continue;
    if (!propertyOf(node, 'useFactory')) return draft.copy(originIn(draft, site.file), node, file);
  }
  const { padding } = draft.editor(file).style;
  if (request.feature.entry === 'queue') {
    needed(!ownersOf(app, injection).length);
    return `{${padding}name: ${written()}${padding}}`;
  }
  const model = needed(/^(\w+)\.name$/.exec(subject.getText())?.[1]);
  const target = draft.program.symbols.lookUp(request.file, model);
  const { file: home, name } = needed(target?.kind === 'declared' && target);
  needed(draft.program.symbols.declarationsOf(home).has(`${name}Schema`));
  const schema = draft.nameOf(file, { file: home, name: `${name}Schema` });
  return `{${padding}name: ${written()}, schema: ${schema}${padding}}`;
}

/** Loads the `registerAs` namespace whose `KEY` is injected. */
export function loadConfigNamespace(app: NestApp, injection: Injection): Repair[] {
  const { site, token } = injection.dependency;
  if (!site || !token.name.startsWith('CONFIGURATION(')) return [];
  return drafted(app.evaluator.program, (draft) => {
    const key = descendantsOf(draft.node(site))
      .filter(ts.isPropertyAccessExpression)
      .find(({ name }) => name.text === 'KEY');
    const metadata = hostMetadata(draft, injection);
    const namespace = draft.copy(originIn(draft, site.file), needed(key).expression, metadata.file);
    const code = `${draft.packageName(metadata.file, '@nestjs/config', 'ConfigModule')}.forFeature(${namespace})`;
    addToList(draft, metadata, 'imports', code);
    return `Import ${code} in ${metadata.name}`;
  });
}
