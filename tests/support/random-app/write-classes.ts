import { TYPE_ONLY_SUFFIX } from './link.js';
import { type Consumer, type Dependency, isClassToken, type Provider } from './plan.js';
import { spell } from './write-tokens.js';

const CAN_ACTIVATE = 'canActivate() {\n  return true;\n}';

const CONSUMER_SHAPES: Record<Consumer['role'], { decorator: string; method?: string }> = {
  controller: { decorator: '@Controller()' },
  gateway: { decorator: '@WebSocketGateway()' },
  guard: { decorator: '@Injectable()', method: CAN_ACTIVATE },
  composedGuard: { decorator: '@Injectable()', method: CAN_ACTIVATE },
  mixinGuard: { decorator: '@Injectable()', method: CAN_ACTIVATE },
  appGuard: { decorator: '@Injectable()', method: CAN_ACTIVATE },
  interceptor: {
    decorator: '@Injectable()',
    method: 'intercept(_context: unknown, next: CallHandler) {\n  return next.handle();\n}',
  },
  filter: { decorator: '@Catch()', method: 'catch() {}' },
  pipe: { decorator: '@Injectable()', method: 'transform(value: unknown) {\n  return value;\n}' },
  middleware: {
    decorator: '@Injectable()',
    method: 'use(_request: unknown, _response: unknown, next: () => void) {\n  next();\n}',
  },
};

export function writeProviderClass({ className, dependencies, scope, inherits }: Provider): string {
  const decorator = scope ? `@Injectable({ scope: Scope.${scope} })` : '@Injectable()';
  const members = injectedMembers(dependencies);
  if (!inherits) return `${decorator}\n${block(`export class ${className}`, members)}`;
  const base = `@Injectable()\n${block(`abstract class ${className}Base`, members)}`;
  return `${base}\n\n${decorator}\nexport class ${className} extends ${className}Base {}`;
}

export function writeConsumerClass({ className, role, dependencies }: Consumer): string {
  const { decorator, method } = CONSUMER_SHAPES[role];
  const members = [...injectedMembers(dependencies), ...(method ? [method] : [])];
  if (role !== 'mixinGuard') return `${decorator}\n${block(`export class ${className}`, members)}`;
  return block(`export function ${className}()`, [decorator, block('class Guard', members), 'return mixin(Guard);']);
}

/** A route that binds an enhancer, or nothing for a consumer that is bound elsewhere. */
export function writeRoute({ className, role }: Consumer): string | undefined {
  const name = className.toLowerCase();
  const route = (decorator: string) => `${decorator}\n@Get('${name}')\n${name}() {}`;
  const routes: Partial<Record<Consumer['role'], string>> = {
    guard: route(`@UseGuards(${className})`),
    composedGuard: route(`@Protected(${className})`),
    mixinGuard: route(`@UseGuards(${className}())`),
    interceptor: route(`@UseInterceptors(${className})`),
    filter: route(`@UseFilters(${className})`),
    pipe: `@Get('${name}')\n${name}(@Query('id', ${className}) _id: unknown) {}`,
  };
  return routes[role];
}

export function injectedMembers(dependencies: Dependency[]): string[] {
  const members = dependencies.map((dependency, index) => ({ ...dependency, text: writeMember(dependency, index) }));
  const properties = members.filter(({ style }) => style === 'property').map(({ text }) => `${text};`);
  const parameters = members.filter(({ style }) => style !== 'property').map(({ text }) => `  ${text},\n`);
  return parameters.length === 0 ? properties : [...properties, `constructor(\n${parameters.join('')}) {}`];
}

export function block(opening: string, lines: string[]): string {
  return lines.length === 0 ? `${opening} {}` : `${opening} {\n${lines.join('\n').replace(/^(?=.)/gm, '  ')}\n}`;
}

function writeMember({ token, style, optional }: Dependency, index: number) {
  const { use } = spell(token);
  const type = isClassToken(token) ? use : 'object';
  const member = (decorator: string, written: string, mark = '') =>
    `${optional ? '@Optional() ' : ''}${decorator}readonly dependency${index}${mark}: ${written}`;
  switch (style) {
    case 'type':
      return member('', type);
    case 'typeOnly':
      return member('', type + TYPE_ONLY_SUFFIX);
    case 'union':
      return member('', `${type} | null`);
    case 'alias':
      return member('', `Readonly<${type}>`);
    case 'inject':
      return member(`@Inject(${use}) `, type);
    case 'wrapper':
      return member(`@InjectToken(${use}) `, type);
    case 'functionWrapper':
      return member(`@Wired(${use}) `, type);
    case 'forwardRef':
      return member(`@Inject(forwardRef(() => ${use})) `, 'object');
    case 'property':
      return member(isClassToken(token) && index % 2 === 0 ? '@Inject() ' : `@Inject(${use}) `, type, '!');
  }
}
