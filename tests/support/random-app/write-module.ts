import type { Declaration } from './link.js';
import type { Consumer, Dependency, Import, ModulePlan, Provider } from './plan.js';
import { block, injectedMembers, writeConsumerClass, writeProviderClass, writeRoute } from './write-classes.js';
import { spell } from './write-tokens.js';

export function moduleFile({ folder, name }: ModulePlan): string {
  return `${folder}/${name.replace(/Module$/, '').toLowerCase()}.module.ts`;
}

/** The module as it is written in `imports` or handed to `NestFactory`. */
export function configured(module: ModulePlan): string {
  const { name, form, global, expression } = module;
  if (form === 'package') return expression ?? name;
  if (form === 'builder') return `${name}.register({ isGlobal: ${global} })`;
  return form === 'dynamic' || form === 'async' ? `${name}.forRoot({ global: ${global} })` : name;
}

/** The module's tokens and classes, in an order that holds when they share a file. */
export function writeModule(module: ModulePlan): Declaration[] {
  const declarations: Declaration[] = [];
  const declare = (name: string, stem: string, code: string) => {
    const file = module.layout === 'single' ? moduleFile(module) : `${module.folder}/${stem.toLowerCase()}.ts`;
    declarations.push({ name, file, code });
  };
  const stemOf = (name: string, group: string) => (module.layout === 'split' ? name : group);

  for (const { token } of module.providers) {
    const code = spell(token).declaration;
    if (code && token.inModuleFile) declarations.push({ name: token.name, file: moduleFile(module), code });
    else if (code) declare(token.name, 'tokens', code);
  }
  for (const provider of module.providers.filter(({ use }) => use === 'class' || use === 'useClass')) {
    declare(provider.className, stemOf(provider.className, 'services'), writeProviderClass(provider));
  }
  for (const consumer of module.consumers) {
    declare(consumer.className, stemOf(consumer.className, 'http'), writeConsumerClass(consumer));
  }

  const controllers = named(module, 'controller');
  const routes = module.consumers.flatMap((consumer) => writeRoute(consumer) ?? []);
  if (routes.length > 0) {
    const name = module.name.replace(/Module$/, 'Controller');
    declare(name, stemOf(name, 'http'), `@Controller()\n${block(`export class ${name}`, routes)}`);
    controllers.push(name);
  }
  return [
    ...declarations,
    { name: module.name, file: moduleFile(module), code: writeModuleClass(module, controllers) },
  ];
}

function writeModuleClass(module: ModulePlan, controllers: string[]) {
  const { name, form, global } = module;
  const { statements, expression } = writeList(module.listStyle, providerEntries(module));
  const fields = [
    `imports: [${[...module.imports.map(importEntry), ...module.strayImports].join(', ')}],`,
    `controllers: [${controllers.join(', ')}],`,
    `providers: ${expression},`,
    exportsField(module),
  ].filter((field) => !field.endsWith(': [],'));
  const members = [...injectedMembers(module.dependencies), ...configureMethod(module)];

  if (form === 'dynamic' || form === 'async') {
    const signature =
      form === 'async'
        ? 'static async forRoot(options: { global: boolean }): Promise<DynamicModule>'
        : 'static forRoot(options: { global: boolean }): DynamicModule';
    const result = `${block('return', [`module: ${name},`, 'global: options.global,', ...fields])};`;
    return `@Module({})\n${block(`export class ${name}`, [...members, block(signature, [...statements, result])])}`;
  }

  const decorator = `@Module(${block('', fields).trimStart()})`;
  if (form === 'builder') {
    const builder = [
      'const { ConfigurableModuleClass } = new ConfigurableModuleBuilder<object>()',
      '  .setExtras({ isGlobal: false }, (definition, extras) => ({ ...definition, global: extras.isGlobal }))',
      '  .build();',
    ];
    const declaration = block(`export class ${name} extends ConfigurableModuleClass`, members.map(callSuper));
    return [...builder, ...statements, decorator, declaration].join('\n');
  }
  const decorators = [...statements, ...(global ? ['@Global()'] : []), decorator];
  if (form === 'static') return [...decorators, block(`export class ${name}`, members)].join('\n');
  const subclass = `\n@Module({})\nexport class ${name} extends ${name}Base {}`;
  return [...decorators, block(`class ${name}Base`, members), subclass].join('\n');
}

function callSuper(member: string) {
  return member.startsWith('constructor') ? member.replace(/\{\}$/, '{\n  super();\n}') : member;
}

function configureMethod(module: ModulePlan) {
  const middleware = named(module, 'middleware');
  if (middleware.length === 0) return [];
  const statement = `consumer.apply(${middleware.join(', ')}).forRoutes('api');`;
  return [block('configure(consumer: MiddlewareConsumer)', [statement])];
}

function importEntry({ target, style }: Import) {
  if (style === 'forwardRef') return `forwardRef(() => ${target.name})`;
  return style === 'bare' ? target.name : configured(target);
}

function exportsField(module: ModulePlan) {
  const modules = module.imports
    .filter(({ reexported }) => reexported)
    .map((entry) => (entry.style === 'forwardRef' ? importEntry(entry) : entry.target.name));
  const exportsItsProviders =
    modules.length === 0 &&
    module.consumers.length === 0 &&
    module.exports.length === module.providers.length &&
    module.providers.every(({ token, listed }) => listed && module.exports.includes(token));
  if (exportsItsProviders) return block('get exports()', ['return this.providers;']).concat(',');
  return `exports: [${[...module.exports.map((token) => spell(token).use), ...modules].join(', ')}],`;
}

function providerEntries(module: ModulePlan) {
  return [
    ...module.providers.filter(({ listed }) => listed).flatMap(entriesOf),
    ...named(module, 'gateway'),
    ...named(module, 'appGuard').map((name) => `{ provide: APP_GUARD, useClass: ${name} }`),
  ];
}

function entriesOf({ token, use, className, dependencies, scope, replacesBrokenEntry }: Provider) {
  if (use === 'class') return [className];
  const provide = spell(token).use;
  const inject = dependencies.map(injectEntry).join(', ');
  const recipe = {
    useClass: className,
    useValue: '{}',
    useExisting: inject,
    useFactory: `() => ({}), inject: [${inject}]${scope ? `, scope: Scope.${scope}` : ''}`,
  }[use];
  const replaced = replacesBrokenEntry ? [`{ provide: ${provide}, useExisting: 'retired' }`] : [];
  return [...replaced, `{ provide: ${provide}, ${use}: ${recipe} }`];
}

function injectEntry({ token, optional }: Dependency) {
  const { use } = spell(token);
  return optional ? `{ token: ${use}, optional: true }` : use;
}

function named(module: ModulePlan, role: Consumer['role']) {
  return module.consumers.filter((consumer) => consumer.role === role).map(({ className }) => className);
}

function writeList(style: ModulePlan['listStyle'], entries: string[]) {
  const list = (items: string[]) => `[${items.join(', ')}]`;
  const written = (expression: string, ...statements: string[]) => ({ expression, statements });
  const [first, rest] = [entries.slice(0, 1), entries.slice(1)];
  switch (style) {
    case 'literal':
      return written(list(entries));
    case 'spread':
      return written(list([...first, '...others']), `const others: Provider[] = ${list(rest)};`);
    case 'push':
      return written('all', `const all: Provider[] = ${list(first)};`, ...rest.map((entry) => `all.push(${entry});`));
    case 'concat':
      return written(`core.concat(${list(rest)})`, `const core: Provider[] = ${list(first)};`);
    case 'filter':
      return written(`${list([...entries, 'null'])}.filter(Boolean) as Provider[]`);
    case 'function':
      return written(
        'createProviders()',
        block('function createProviders(): Provider[]', [`return ${list(entries)};`]),
      );
    case 'values': {
      const table = entries.map((entry, index) => `entry${index}: ${entry},`);
      return written('Object.values<Provider>(table)', `${block('const table =', table)};`);
    }
    case 'reduce':
      return written(
        'groups.reduce((all, group) => [...all, ...group], [])',
        `const groups: Provider[][] = [${list(first)}, ${list(rest)}];`,
      );
    case 'map':
      return written(`${list(entries.map((entry) => `{ entry: ${entry} }`))}.map(({ entry }) => entry)`);
    case 'conditional':
      return written(list([...entries, "...(process.env.DEBUG ? [{ provide: 'debug', useValue: true }] : [])"]));
  }
}
