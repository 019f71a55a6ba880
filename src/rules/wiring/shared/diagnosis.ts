import type { EmittedType } from '../../../evaluate/emitted-type.js';
import { declaredExporterOf } from '../../../frameworks/nest/declared-modules.js';
import type { Injection, NestApp, NestModule } from '../../../frameworks/nest/model.js';
import { labelOf } from '../../../frameworks/tokens.js';

/** Why a dependency is missing. `because` follows "but". */
export interface Diagnosis {
  because: string;
  help: string;
}

const NAME_A_TOKEN = 'Name a token with @Inject(), or give it the type of a class that is provided.';

const ERASURES: Record<NonNullable<EmittedType['erased']>, Diagnosis> = {
  'type-only': { because: 'it is imported as a type only', help: 'Import it as a value, without "type".' },
  interface: { because: 'an interface does not exist at run time', help: NAME_A_TOKEN },
  alias: { because: 'a type alias does not exist at run time', help: NAME_A_TOKEN },
  union: {
    because: 'its type is a union',
    help: 'Name the token with @Inject(). If it may be absent, add @Optional() and write the parameter with "?".',
  },
  primitive: {
    because: 'its type is a primitive',
    help: 'Name a token with @Inject(), or add @Optional(): a default value does not make it optional to Nest.',
  },
  untyped: { because: 'it has no class for a type', help: NAME_A_TOKEN },
  structure: { because: 'its type is not a class', help: NAME_A_TOKEN },
};

/** What the consumer asks for, in the words of its source. */
export function wanted({ dependency }: Injection): string {
  const { emitted, member, place, token } = dependency;
  if (!emitted?.erased) return labelOf(token);
  const { target } = emitted;
  const typeName =
    target?.kind === 'declared' ? target.name : target?.kind === 'external' ? target.path.at(-1) : undefined;
  return typeName ?? `a value for ${member ?? `parameter ${place}`}`;
}

export function diagnose(app: NestApp, injection: Injection): Diagnosis {
  const { consumer, dependency } = injection;
  const { token, emitted } = dependency;
  const host = consumer.host.name;
  const label = labelOf(token);
  if (emitted?.erased) {
    const { because, help } = ERASURES[emitted.erased];
    return { because: `${because}, so Nest is asked for ${token.name}`, help };
  }
  if (token.key === consumer.token.key) {
    return { because: 'that is its own token', help: 'Give one of the two providers another token.' };
  }
  if (injection.supply) {
    return {
      because: 'it is provided there only under a condition',
      help: 'Provide it on every branch, or add @Optional().',
    };
  }
  const owners = app.modules.filter((module) => module.providers.has(token.key));
  const isImported = (module: NestModule): boolean => consumer.host.imports.some(({ to }) => to === module);
  const exporter = owners.find((module) => module.exports.has(token.key));
  const owner = owners.find(isImported) ?? exporter ?? owners[0];
  if (owner) return diagnoseOwner(injection, owner, isImported(owner));

  const providers = app.modules.flatMap((module) => [...module.providers.values()].flat());
  const behind = providers.find((provider) => provider.class && provider.class === token.value);
  if (behind) {
    const other = labelOf(behind.token);
    return {
      because: `${behind.host.name} provides it only under the token ${other}`,
      help: `Inject ${other} instead.`,
    };
  }
  const namesake = providers.find((provider) => provider.token.name === token.name)?.token.value;
  if (namesake?.kind === 'class' && token.value.kind === 'class') {
    return {
      because: `that is the class in ${token.value.file.path}, and the one provided is in ${namesake.file.path}`,
      help: 'Import the class that is provided, or provide this one.',
    };
  }
  const unloaded = declaredExporterOf(app.evaluator.program, token.key);
  if (unloaded) {
    return {
      because: `this app does not load ${unloaded.name}, which exports it`,
      help: `Import ${unloaded.name} in ${host}.`,
    };
  }
  const help =
    token.kind === 'class'
      ? `Add ${label} to the providers of ${host}, or import a module that exports it.`
      : `Import the module that provides ${label} in ${host}, or add a provider for it.`;
  return { because: 'no module of this app provides it', help };
}

function diagnoseOwner({ consumer, dependency }: Injection, owner: NestModule, isImported: boolean): Diagnosis {
  const { host } = consumer;
  const label = labelOf(dependency.token);
  if (owner.type.key === host.type.key) {
    return {
      because: `only another, configured instance of ${host.name} provides it`,
      help: `Import ${host.name} through its static method, or through a module that re-exports the configured one.`,
    };
  }
  if (isImported)
    return { because: `${owner.name} does not export it`, help: `Add ${label} to the exports of ${owner.name}.` };
  const where = host.type.kind === 'class' ? host.name : `the options of ${host.name}`;
  if (!owner.exports.has(dependency.token.key)) {
    return {
      because: `${owner.name}, which provides it, neither exports it nor is imported there`,
      help: `Export ${label} from ${owner.name}, and import ${owner.name} in ${where}.`,
    };
  }
  const configurer = owner.type.kind === 'class' ? undefined : owner.loadedBy?.from;
  if (configurer) {
    return {
      because: `the ${owner.name} that provides it is imported in ${configurer.name}, not there`,
      help: `Import ${owner.name} in ${where} too, set up to provide ${label}.`,
    };
  }
  return {
    because: `${host.name} does not import ${owner.name}, which exports it`,
    help: `Import ${owner.name} in ${where}.`,
  };
}
