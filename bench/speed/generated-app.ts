import { Random } from '../../tests/support/random-app/random.js';
import { type Feature, FILES_PER_FEATURE, featureFiles } from './generated-feature.js';

const FEATURES_PER_DOMAIN = 20;
const NOUNS = ['Order', 'Invoice', 'Ticket', 'Project', 'Shipment', 'Payment', 'Review', 'Contract', 'Course', 'Asset'];

const MANIFEST = {
  name: 'generated-app',
  dependencies: {
    '@nestjs/common': '^11.0.0',
    '@nestjs/config': '^4.0.0',
    '@nestjs/core': '^11.0.0',
    '@nestjs/typeorm': '^11.0.0',
    'class-validator': '^0.14.0',
    typeorm: '^0.3.0',
  },
};

const COMPILER_OPTIONS = {
  module: 'commonjs',
  strict: true,
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  paths: { '@app/*': ['./src/*'] },
};

const MAIN = `import { ValidationPipe } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { AppModule } from './app.module';

async function bootstrap(): Promise<void> {
  const app = await NestFactory.create(AppModule);
  app.useGlobalPipes(new ValidationPipe({ whitelist: true }));
  app.enableShutdownHooks();
  await app.listen(3000);
}

void bootstrap();
`;

const GUARD = `import { CanActivate, ExecutionContext, Injectable } from '@nestjs/common';
import { ConfigService } from '@nestjs/config';

@Injectable()
export class SessionGuard implements CanActivate {
  constructor(private readonly config: ConfigService) {}

  canActivate(context: ExecutionContext): boolean {
    return context.switchToHttp().getRequest().session?.realm === this.config.get('REALM');
  }
}
`;

/** A Nest and TypeORM app of about this many files. Each feature uses up to two earlier ones, through their barrels. */
export function generatedApp(size: number): Record<string, string> {
  const random = new Random('benchmark');
  const features: Feature[] = [];
  for (let index = 0; index < Math.max(size / FILES_PER_FEATURE, 1); index++) {
    const name = `${NOUNS[index % NOUNS.length]}${index}`;
    const uses = index === 0 ? [] : [...new Set([random.pick(features), random.pick(features)])];
    const folder = `domain${Math.floor(index / FEATURES_PER_DOMAIN)}/${name.toLowerCase()}`;
    features.push({ name, folder, uses, width: random.pick([3, 5, 8, 12]) });
  }
  const files: Record<string, string> = Object.assign(
    {
      'package.json': JSON.stringify(MANIFEST),
      'tsconfig.json': JSON.stringify({ compilerOptions: COMPILER_OPTIONS }),
    },
    { 'src/main.ts': MAIN, 'src/session.guard.ts': GUARD },
    ...features.map(featureFiles),
  );
  const domains: [string, string][] = [];
  for (let index = 0; index * FEATURES_PER_DOMAIN < features.length; index++) {
    const members = features.slice(index * FEATURES_PER_DOMAIN, (index + 1) * FEATURES_PER_DOMAIN);
    const imported = members.map(({ name, folder }): [string, string] => [`${name}Module`, `@app/${folder}`]);
    files[`src/domain${index}/domain.module.ts`] = moduleOf(`Domain${index}Module`, imported);
    domains.push([`Domain${index}Module`, `./domain${index}/domain.module`]);
  }
  files['src/app.module.ts'] = moduleOf('AppModule', [
    ['ConfigModule.forRoot({ isGlobal: true })', '@nestjs/config'],
    ["TypeOrmModule.forRoot({ type: 'postgres', autoLoadEntities: true })", '@nestjs/typeorm'],
    ...domains,
  ]);
  return files;
}

function moduleOf(name: string, imports: [entry: string, from: string][]): string {
  return `import { Module } from '@nestjs/common';
${imports.map(([entry, from]) => `import { ${entry.split('.')[0]} } from '${from}';\n`).join('')}
@Module({
  imports: [
${imports.map(([entry]) => `    ${entry},\n`).join('')}  ],
})
export class ${name} {}
`;
}
