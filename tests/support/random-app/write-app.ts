import type { Files } from '../cases.js';
import { type Declaration, link, relativeSpecifier } from './link.js';
import { ownModules, type Plan, type Root } from './plan.js';
import { Random } from './random.js';
import { block } from './write-classes.js';
import { configured, moduleFile, writeModule } from './write-module.js';

const DECORATORS = 'src/common/decorators.ts';

const HELPERS: Declaration[] = [
  {
    name: 'InjectToken',
    file: DECORATORS,
    code: 'export const InjectToken = (token: InjectionToken) => Inject(token);',
  },
  {
    name: 'Wired',
    file: DECORATORS,
    code: block('export function Wired(token: InjectionToken): ParameterDecorator', [
      'return (target, key, index) => Inject(token)(target, key, index);',
    ]),
  },
  {
    name: 'Protected',
    file: DECORATORS,
    code: block('export function Protected(guard: Type)', [
      "return applyDecorators(SetMetadata('protected', true), UseGuards(guard));",
    ]),
  },
  {
    name: 'startApp',
    file: 'src/common/start.ts',
    code: block('export async function startApp(root: Type | DynamicModule)', [
      'const app = await NestFactory.create(root);',
      'await app.listen(3000);',
    ]),
  },
];

export function writeApp(plan: Plan): Files {
  const modules = ownModules(plan);
  const declarations = [...modules.flatMap(writeModule), ...plan.roots.map(writeMain)];
  const usedHelpers = HELPERS.filter(({ name }) => declarations.some(({ code }) => code.includes(`${name}(`)));
  const withBarrel = modules.filter(
    ({ name, importsOwnBarrel }) => importsOwnBarrel || new Random(`${plan.importKey}/${name}`).chance(0.4),
  );
  const files = link([...usedHelpers, ...declarations], {
    key: plan.importKey,
    hasPathAlias: plan.tsconfig !== 'none',
    barrels: new Set(withBarrel.map(({ folder }) => folder)),
    ownBarrels: new Set(withBarrel.filter((module) => module.importsOwnBarrel).map(({ folder }) => folder)),
  });
  if (plan.tsconfig === 'none') return files;

  const compilerOptions = {
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    strict: plan.tsconfig === 'strict',
    paths: { '@app/*': ['./src/*'] },
  };
  return { ...files, 'tsconfig.json': `${JSON.stringify({ compilerOptions }, null, 2)}\n` };
}

function writeMain({ module, style }: Root): Declaration {
  const file = `${module.folder}/main.ts`;
  const root = configured(module);
  const bootstrap = (...first: string[]) => {
    const body = [...first, `const app = await NestFactory.create(${root});`, 'await app.listen(3000);'];
    return `${block('async function bootstrap()', body)}\nbootstrap();`;
  };
  const code = {
    await: bootstrap(),
    lazy: bootstrap(`const { ${module.name} } = await import('${relativeSpecifier(file, moduleFile(module))}');`),
    chained: `NestFactory.create(${root}).then((app) => app.listen(3000));`,
    context: `NestFactory.createApplicationContext(${root});`,
    helper: `startApp(${root});`,
  }[style];
  return { file, code };
}
