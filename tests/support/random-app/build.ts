import {
  type Consumer,
  type Dependency,
  EXPLICIT_STYLES,
  isClassToken,
  LIST_STYLES,
  type ModulePlan,
  type Plan,
  type Provider,
  ROLES,
  ROOT_STYLES,
  type Token,
  VALUE_TOKEN_KINDS,
} from './plan.js';
import type { Random } from './random.js';

const PACKAGES = [
  { name: 'ConfigModule', call: '.forRoot({ isGlobal: true })', service: 'ConfigService', global: true },
  { name: 'JwtModule', call: ".register({ secret: 'test' })", service: 'JwtService', global: false },
  { name: 'HttpModule', call: '', service: 'HttpService', global: false },
  { name: 'DiscoveryModule', call: '', service: 'DiscoveryService', global: false },
  { name: 'ScheduleModule', call: '.forRoot()', service: 'SchedulerRegistry', global: true },
];

/** Wires each dependency as it adds it, as a careful author would. */
export function buildPlan(random: Random): Plan {
  const plan: Plan = {
    importKey: String(random.fraction()),
    tsconfig: random.pick(['none', 'strict', 'strict', 'loose']),
    modules: [],
    roots: [],
    nextId: 1,
  };
  for (const { name, call, service, global } of PACKAGES.filter(() => random.chance(0.1))) {
    const providers = [plainProvider({ name: service, kind: 'class' })];
    plan.modules.push({
      ...emptyModule(name, '', random),
      form: 'package',
      expression: name + call,
      global,
      providers,
    });
  }
  for (let left = random.between(2, 6); left > 0; left--) {
    const id = plan.nextId++;
    const module = emptyModule(`Feature${id}Module`, `src/feature${id}`, random);
    module.form = random.pick(['static', 'static', 'static', 'static', 'inherited', 'dynamic', 'async', 'builder']);
    module.global = random.chance(0.15);
    fill(plan, module, random);
  }

  const features = [...plan.modules];
  const isImported = (module: ModulePlan) => features.some(({ imports }) => imports.some((i) => i.target === module));
  const topmost = features.filter((module) => module.global || !isImported(module));
  addRoot(plan, 'App', 'src', topmost, random);
  if (random.chance(0.2)) {
    const needed = features.filter((module) => module.global || random.chance(0.3));
    addRoot(plan, 'Worker', 'src/worker', needed, random);
  }
  if (random.chance(0.15)) addUnreachableModule(plan, random);
  return plan;
}

export function addProvider(plan: Plan, module: ModulePlan, random: Random): void {
  const id = plan.nextId++;
  const dependencies = someDependencies(plan, module, random);
  const provider = { ...plainProvider({ name: `Service${id}`, kind: 'class' }), dependencies };
  if (random.chance(0.45)) {
    provider.token = { name: `Token${id}`, kind: random.pick(VALUE_TOKEN_KINDS) };
    provider.use = random.pick(['useClass', 'useValue', 'useFactory', 'useExisting']);
    provider.replacesBrokenEntry = random.chance(0.1);
  }
  if (provider.use === 'useExisting') provider.dependencies = dependencies.filter((d) => !d.optional).slice(0, 1);
  if (provider.use === 'useExisting' && provider.dependencies.length === 0) provider.use = 'useValue';
  if (provider.use === 'useValue') provider.dependencies = [];
  if (random.chance(0.1)) provider.scope = random.pick(['REQUEST', 'TRANSIENT']);
  provider.inherits = random.chance(0.15);
  module.providers.push(provider);
}

export function addConsumer(plan: Plan, module: ModulePlan, random: Random): void {
  const role = random.chance(0.25) ? 'controller' : random.pick(ROLES);
  const className = `${role.replace(/^./, (letter) => letter.toUpperCase())}${plan.nextId++}`;
  const consumer: Consumer = { className, role, dependencies: someDependencies(plan, module, random) };
  // Nest wants these two built once, at boot.
  if (role === 'appGuard' || role === 'gateway') {
    consumer.dependencies = consumer.dependencies.filter(({ token }) => !waitsForRequest(plan, token));
  }
  module.consumers.push(consumer);
}

export function dependencyOn(token: Token, random: Random): Dependency {
  const style = isClassToken(token) && random.chance(0.65) ? 'type' : random.pick(EXPLICIT_STYLES);
  return { token, style, optional: random.chance(0.05) };
}

function emptyModule(name: string, folder: string, random: Random): ModulePlan {
  return {
    name,
    folder,
    form: 'static',
    global: false,
    layout: random.pick(['split', 'split', 'split', 'grouped', 'single']),
    importsOwnBarrel: false,
    listStyle: random.chance(0.4) ? 'literal' : random.pick(LIST_STYLES),
    imports: [],
    strayImports: [],
    providers: [],
    exports: [],
    consumers: [],
    dependencies: [],
  };
}

function plainProvider(token: Token): Provider {
  const flags = { inherits: false, listed: true, replacesBrokenEntry: false };
  return { token, use: 'class', className: token.name, dependencies: [], ...flags };
}

function fill(plan: Plan, module: ModulePlan, random: Random) {
  plan.modules.push(module);
  for (let left = random.between(1, 3); left > 0; left--) addProvider(plan, module, random);
  for (let left = random.between(0, 2); left > 0; left--) addConsumer(plan, module, random);
  if (random.chance(0.1)) {
    module.dependencies = someDependencies(plan, module, random).filter(({ token }) => !waitsForRequest(plan, token));
  }
}

function addRoot(plan: Plan, name: string, folder: string, imports: ModulePlan[], random: Random) {
  const module = emptyModule(`${name}Module`, folder, random);
  module.form = random.pick(['static', 'static', 'static', 'dynamic']);
  for (const target of imports) importOf(module, target);
  fill(plan, module, random);
  plan.roots.push({ module, style: random.pick(ROOT_STYLES) });
}

function addUnreachableModule(plan: Plan, random: Random) {
  const module = emptyModule('LegacyModule', 'src/legacy', random);
  const dependencies = [dependencyOn({ name: 'Retired', kind: 'literal' }, random)];
  module.providers.push({ ...plainProvider({ name: 'LegacyService', kind: 'class' }), dependencies });
  plan.modules.push(module);
}

function someDependencies(plan: Plan, module: ModulePlan, random: Random): Dependency[] {
  const earlier = plan.modules.slice(0, plan.modules.indexOf(module));
  const features = earlier.filter((other) => !plan.roots.some((root) => root.module === other));
  const dependencies: Dependency[] = [];
  for (let left = random.between(0, 3); left > 0; left--) {
    const source = (random.chance(0.6) && random.pick(features)) || module;
    const token = random.pick(source.providers)?.token;
    if (random.chance(0.08)) {
      dependencies.push(dependencyOn({ name: random.pick(['Reflector', 'ModuleRef']), kind: 'class' }, random));
    } else if (random.chance(0.06)) {
      dependencies.push({
        ...dependencyOn({ name: `Absent${plan.nextId++}`, kind: 'literal' }, random),
        optional: true,
      });
    } else if (token) {
      if (source !== module) connect(module, source, token, random);
      dependencies.push(dependencyOn(token, random));
    }
  }
  return dependencies;
}

function connect(module: ModulePlan, source: ModulePlan, token: Token, random: Random) {
  if (!source.exports.includes(token)) source.exports.push(token);
  if (source.global) return;
  const indirect = module.imports.flatMap(({ target }) => target.imports).find(({ target }) => target === source);
  if (indirect && random.chance(0.7)) indirect.reexported = true;
  else importOf(module, source);
}

function importOf(module: ModulePlan, target: ModulePlan) {
  if (module.imports.some((entry) => entry.target === target)) return;
  module.imports.push({ target, style: 'plain', reexported: false });
}

function waitsForRequest(plan: Plan, token: Token, seen = new Set<Token>()): boolean {
  if (seen.has(token)) return false;
  seen.add(token);
  const provider = plan.modules.flatMap(({ providers }) => providers).find((candidate) => candidate.token === token);
  if (!provider) return false;
  return provider.scope === 'REQUEST' || provider.dependencies.some((next) => waitsForRequest(plan, next.token, seen));
}
