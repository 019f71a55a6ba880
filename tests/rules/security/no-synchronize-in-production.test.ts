import { testSeverities } from '../../support/severities.js';

const imports = `import { TypeOrmModule as Orm, TypeOrmModuleOptions } from '@nestjs/typeorm';
import { DataSource, Entity } from 'typeorm';\n`;

testSeverities('security/no-synchronize-in-production', (code) => imports + code, [
  ['forRoot under an alias', 'Orm.forRoot({ synchronize: true });', 'error'],
  ['a factory', 'Orm.forRootAsync({ useFactory: () => ({ url, synchronize: true }) });', 'error'],
  ['through a variable', 'const options = { synchronize: true }; new DataSource(options);', 'error'],
  ['known by its keys', 'export default { type: "postgres", synchronize: true };', 'warning'],
  ['known by its type', 'const make = (): TypeOrmModuleOptions => ({ synchronize: true });', 'warning'],
  ['overridable', 'new DataSource({ synchronize: true, ...rest });', 'warning'],
  ['another object', 'calendar.open({ type: "week", synchronize: true });'],
  ['an entity', '@Entity({ database: "a", synchronize: true }) class A {}'],
  ['a database in memory', 'Orm.forRoot({ type: "sqlite", database: ":memory:", synchronize: true });'],
  ['MongoDB', 'Orm.forRoot({ type: "mongodb", synchronize: true });'],
  ['in production only', 'if (process.env.NODE_ENV === "production") Orm.forRoot({ synchronize: true });', 'warning'],
  [
    'after tests have returned',
    'function f() { if (env === "test") return a; return Orm.forRoot({ synchronize: true }); }',
    'warning',
  ],
  ['the other branch of production', 'const a = !isDev ? {} : Orm.forRoot({ synchronize: true });'],
  ['computed', 'Orm.forRoot({ synchronize: !isProduction });'],
  [
    'after production has returned',
    'function f() { if (isProd) return a; return Orm.forRoot({ synchronize: true }); }',
  ],
]);
