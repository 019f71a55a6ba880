import { drafted } from '../../../edits/draft.js';
import type { Injection, NestApp } from '../../../frameworks/nest/model.js';
import { importsPackage } from '../../../resolve/program.js';
import type { Repair } from '../../rule.js';
import { removeListing } from './listings.js';
import { addToList, hostMetadata } from './metadata.js';
import { ownersOf, rootMetadata } from './supply.js';

/** A package's module that is of use without any options. */
interface ReadyModule {
  tokens: RegExp;
  package: string;
  module: string;
  /** The call that it needs, which makes an instance of its own. */
  call?: string;
  global?: true;
}

const READY_MODULES: readonly ReadyModule[] = [
  { tokens: /^(\w+Bus|EventPublisher)$/, package: '@nestjs/cqrs', module: 'CqrsModule' },
  { tokens: /^HttpService$/, package: '@nestjs/axios', module: 'HttpModule' },
  { tokens: /^(DiscoveryService|MetadataScanner)$/, package: '@nestjs/core', module: 'DiscoveryModule' },
  { tokens: /^Health\w+Service$|HealthIndicator$/, package: '@nestjs/terminus', module: 'TerminusModule' },
  { tokens: /^ConfigService$/, package: '@nestjs/config', module: 'ConfigModule' },
  { tokens: /^(CACHE_MANAGER|Cache)$/, package: '@nestjs/cache-manager', module: 'CacheModule', call: '.register()' },
  {
    tokens: /^EventEmitter2$/,
    package: '@nestjs/event-emitter',
    module: 'EventEmitterModule',
    call: '.forRoot()',
    global: true,
  },
  {
    tokens: /^SchedulerRegistry$/,
    package: '@nestjs/schedule',
    module: 'ScheduleModule',
    call: '.forRoot()',
    global: true,
  },
];

export function importPackageModule(app: NestApp, injection: Injection): Repair[] {
  const { program } = app.evaluator;
  const { token } = injection.dependency;
  const ready = token.kind === 'class' ? undefined : READY_MODULES.find(({ tokens }) => tokens.test(token.name));
  if (!ready || ![...program.files.values()].some((file) => importsPackage(file, ready.package))) return [];
  const { module, call = '', global } = ready;
  // A second instance would lack the options of the first.
  if (call && ownersOf(app, injection).length) return [];
  return drafted(program, (draft) => {
    const metadata = global ? rootMetadata(draft, app) : hostMetadata(draft, injection);
    addToList(draft, metadata, 'imports', draft.packageName(metadata.file, ready.package, module) + call);
    return `Import ${module}${call} in ${metadata.name}`;
  });
}

/** A package's service that is listed as a provider lacks what its own module would give it. */
export function replaceListedService(app: NestApp, injection: Injection): Repair[] {
  const { consumer } = injection;
  const { value, name } = consumer.token;
  const ready = READY_MODULES.find(
    (one) => value.kind === 'external' && one.package === value.package && one.tokens.test(name),
  );
  if (!ready || ready.call || consumer.role !== 'provider' || consumer.definition) return [];
  return drafted(app.evaluator.program, (draft) => {
    const metadata = hostMetadata(draft, injection);
    const module = draft.packageName(metadata.file, ready.package, ready.module);
    removeListing(draft, consumer);
    if (!consumer.host.imports.some(({ to }) => to.name === ready.module))
      addToList(draft, metadata, 'imports', module);
    return `Import ${ready.module} in ${metadata.name}, in place of providing ${name}`;
  });
}
