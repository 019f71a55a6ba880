import { addConsumer, addProvider, dependencyOn } from './build.js';
import { BLURRED_STYLES, isClassToken, LIST_STYLES, type ModulePlan, ownModules, type Plan } from './plan.js';
import type { Random } from './random.js';

/** Changes one module, or returns false when that module has nothing of the kind to change. */
type Edit = (module: ModulePlan, random: Random, plan: Plan) => boolean;

/** Edits that often stop an app from booting. */
export const RISKY_EDITS: Record<string, Edit> = {
  'remove an import': (module, random) => removeOne(module.imports, random),
  'remove an export': (module, random) => removeOne(module.exports, random),
  'remove a re-export': (module, random) =>
    changeOne(
      module.imports.filter((entry) => entry.reexported),
      { reexported: false },
      random,
    ),
  'unlist a provider': (module, random) => changeOne(module.providers, { listed: false }, random),
  'stop being global': (module, random) => module.global && changeOne([module], { global: false }, random),
  'require an optional dependency': (module, random) =>
    changeOne(
      dependencyLists(module).flatMap((list) => list.filter((dependency) => dependency.optional)),
      { optional: false },
      random,
    ),
  'blur a type': (module, random) =>
    changeOne(
      dependencyLists(module).flatMap((list) => list.filter((dependency) => dependency.style === 'type')),
      { style: random.pick(BLURRED_STYLES) },
      random,
    ),
  'import a module unconfigured': (module, random) =>
    changeOne(
      module.imports.filter(({ target }) => target.form === 'dynamic' || target.form === 'async'),
      { style: 'bare' },
      random,
    ),
  'declare a token in the module file': (module, random) =>
    changeOne(
      module.providers.map(({ token }) => token).filter(({ kind }) => kind === 'string' || kind === 'symbol'),
      { inModuleFile: true },
      random,
    ),
  'import through the own barrel': (module, random) =>
    module.layout === 'split' && changeOne([module], { importsOwnBarrel: true }, random),
  'inject from another module': (module, random, plan) => {
    const earlier = plan.modules.slice(0, plan.modules.indexOf(module));
    const token = random.pick(earlier.flatMap(({ providers }) => providers))?.token;
    const list = random.pick(dependencyLists(module));
    if (token) list?.push(dependencyOn(token, random));
    return token !== undefined && list !== undefined;
  },
  'inject what nobody provides': (module, random, plan) => {
    const list = random.pick(dependencyLists(module));
    list?.push(dependencyOn({ name: `Absent${plan.nextId++}`, kind: 'literal' }, random));
    return list !== undefined;
  },
  "export another module's provider": (module, random) => {
    const token = random.pick(module.imports.flatMap(({ target }) => target.exports));
    if (token) module.exports.push(token);
    return token !== undefined;
  },
  'import what is no module': (module, random) => {
    const classes = module.providers.filter(({ use }) => use === 'class').map(({ className }) => className);
    module.strayImports.push(random.pick(['undefined!', ...classes, ...classes]));
    return true;
  },
  'make modules import each other': (module, random) => {
    const isPlainClass = ({ form }: ModulePlan) => form === 'static' || form === 'inherited';
    const entry = random.pick(module.imports.filter(({ target }) => isPlainClass(target)));
    if (!entry || !isPlainClass(module)) return false;
    entry.style = random.pick(['plain', 'forwardRef']);
    entry.target.imports.push({ target: module, style: random.pick(['plain', 'forwardRef']), reexported: false });
    return true;
  },
  'make providers inject each other': (module, random) => {
    const pairs = module.providers.flatMap((later) =>
      later.dependencies.flatMap((forward) =>
        module.providers
          .filter(({ token, use }) => token === forward.token && use !== 'useValue' && use !== 'useExisting')
          .map((earlier) => ({ earlier, later, forward })),
      ),
    );
    const pair = random.pick(pairs);
    if (!pair) return false;
    const back = dependencyOn(pair.later.token, random);
    // Naming a class above its declaration would not compile.
    const isDeclaredBelow = module.layout !== 'split' && isClassToken(back.token);
    if (isDeclaredBelow || random.chance(0.4)) back.style = 'forwardRef';
    if (random.chance(0.4)) pair.forward.style = 'forwardRef';
    pair.earlier.dependencies.push(back);
    return true;
  },
};

/** Everyday edits, which seldom matter to the injector. */
export const ROUTINE_EDITS: Record<string, Edit> = {
  'add a provider': (module, random, plan) => {
    addProvider(plan, module, random);
    return true;
  },
  'add a consumer': (module, random, plan) => {
    addConsumer(plan, module, random);
    return true;
  },
  'remove a consumer': (module, random) => removeOne(module.consumers, random),
  'rewrite a list': (module, random) => changeOne([module], { listStyle: random.pick(LIST_STYLES) }, random),
  'split a file': (module, random) => module.layout !== 'split' && changeOne([module], { layout: 'split' }, random),
  'move a folder': (module, random) => changeOne([module], { folder: `${module.folder}/moved` }, random),
  'rewrite the import lines': (_module, random, plan) =>
    changeOne([plan], { importKey: String(random.fraction()) }, random),
  'toggle strict': (_module, random, plan) =>
    changeOne([plan], { tsconfig: plan.tsconfig === 'loose' ? 'strict' : 'loose' }, random),
};

/** Applies one of the edits to one module, and says which. */
export function applyEdit(plan: Plan, edits: Record<string, Edit>, random: Random): string {
  for (;;) {
    const [name, edit] = random.pick(Object.entries(edits)) ?? [];
    // Trying several modules keeps the edits that seldom apply from being rare.
    for (let tries = 0; tries < 4; tries++) {
      const module = random.pick(ownModules(plan));
      if (module && edit?.(module, random, plan)) return `${name} (${module.name})`;
    }
  }
}

function dependencyLists(module: ModulePlan) {
  const built = module.providers.filter(({ use }) => use !== 'useValue' && use !== 'useExisting');
  return [...built, ...module.consumers].map(({ dependencies }) => dependencies);
}

function removeOne(items: unknown[], random: Random) {
  return items.splice(random.between(0, items.length - 1), 1).length > 0;
}

function changeOne<T extends object>(candidates: T[], change: Partial<T>, random: Random) {
  const chosen = random.pick(candidates);
  if (chosen) Object.assign(chosen, change);
  return chosen !== undefined;
}
