import { testSeverities } from '../../support/severities.js';

const controller = (member: string) => `import { Controller, Get, HttpException } from '@nestjs/common';
@Controller() class A { ${member} }`;
const caught = (code: string) => `@Get() f(res) { try { g(); } catch (problem) { ${code} } }`;

testSeverities('security/no-exposed-stack-trace', controller, [
  ["a handler's result", caught('return { trace: problem.stack };'), 'warning'],
  ['a response', caught('const body = {}; body.trace = problem.stack; res.status(500).json(body);'), 'warning'],
  ["an exception's body", caught('throw new HttpException(`Failed: ${problem.stack}`, 500);'), 'warning'],
  ["another method's result", 'describe(error) { return error.stack; }', 'info'],
  ['a log', caught('this.logger.error("failed", problem.stack); report({ stack: problem.stack });')],
  ['a queue', caught('this.producer.send({ stack: problem.stack });')],
  ['development only', caught('res.json({ stack: isDev ? problem.stack : undefined });')],
  ['another stack', '@Get() f() { return this.project.stack; }'],
]);
