import { expect, it } from 'vitest';
import { parseCommand } from '../../../src/github/commands/parse.js';

it.each([
  ['/reanalyze', 'reanalyze'],
  ['Rebased.\r\n\r\n /reanalyze \r\nThanks', 'reanalyze'],
  ['```\ncode\n```\n/reanalyze', 'reanalyze'],
  ['> ```\n\n/reanalyze', 'reanalyze'],
  ['Use `<pre>` here\n/reanalyze', 'reanalyze'],
  ['/wirecheck fix', 'fix'],
  ['/Wirecheck  fix --pr', 'fix-pr'],
  ['/wirecheck help', 'help'],
  ['/wirecheck fix --force', 'help'],
])('reads %j as %s', (body, command) => {
  expect(parseCommand(body)).toBe(command);
});

it.each([
  'Try /reanalyze',
  '/reanalyze later',
  '/reanalyzed',
  '`/reanalyze`',
  '> /reanalyze',
  '> Someone wrote\n/reanalyze',
  '    /reanalyze',
  '\t/reanalyze',
  '```\n/reanalyze\n```',
  '~~~\n```\n/reanalyze',
  '````md\n```\n/reanalyze\n```\n````',
  '```\n    ```\n/reanalyze\n```',
  '- ```\n  /reanalyze\n  ```',
  '<!--\n/reanalyze\n-->',
  '<pre>\n/wirecheck fix\n</pre>',
])('finds no command in %j', (body) => {
  expect(parseCommand(body)).toBeUndefined();
});
