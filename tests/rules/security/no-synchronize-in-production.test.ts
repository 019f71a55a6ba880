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
  ['computed', 'Orm.forRoot({ synchronize: !isProduction });'],
  [
    'after production has returned',
    'function f() { if (isProd) return a; return Orm.forRoot({ synchronize: true }); }',
  ],
]);
