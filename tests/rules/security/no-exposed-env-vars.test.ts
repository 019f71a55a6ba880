import { testSeverities } from '../../support/severities.js';

const nest = "import { Injectable } from '@nestjs/common';\n";

testSeverities('security/no-exposed-env-vars', (code) => code, [
  ['dots and brackets', `${nest}@Injectable() class A { a = process.env.A; b = process.env['B']; }`, 'info', 'info'],
  ['destructuring', `${nest}@Injectable() class A { f() { const { A } = process.env; } }`, 'info'],
  [
    'a wrapped decorator',
    `${nest}const Service = () => Injectable(); @Service() class A { a = process.env.A; }`,
    'info',
  ],
  [
    'a queue worker',
    "import { Processor } from '@nestjs/bullmq'; @Processor('a') class A { a = process.env.A; }",
    'info',
  ],
  ['a config class', `${nest}@Injectable() class AppConfig { a = process.env.A; }`],
  ['outside the class', `${nest}const a = process.env.A; @Injectable() class A {}`],
  ['a write', `${nest}@Injectable() class A { f() { process.env.TZ = 'UTC'; } }`],
  ['Angular', "import { Injectable } from '@angular/core'; @Injectable() class A { a = process.env.A; }"],
]);
