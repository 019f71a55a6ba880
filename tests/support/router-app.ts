import { applyPatch } from 'diff';
import { FactsStore } from '../../src/facts/facts-store.js';
import { review } from '../../src/review/review.js';
import { scan } from '../../src/review/scan.js';
import { reactRouterRules as rules } from '../../src/rules/react-router/index.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import type { Files } from './analyse.js';

export const ROUTER = 'src/router.tsx';
export const PAGE = 'src/page.tsx';

/** One line, so that a file's own code starts on line 2. */
export const IMPORTS = `import React from 'react'; import { createMemoryRouter, createRoutesFromElements, Form, Navigate, Outlet, Route, Routes, useFetcher, useLoaderData, useOutlet, useParams, useRoutes, useSubmit } from 'react-router';`;

/** A data router whose routes start on line 3, and a page module that exports `Page`. */
export function routerApp(routes: string, page = 'export const Page = () => <p />;', others: Files = {}): Files {
  return {
    [ROUTER]: `${IMPORTS} import * as page from './page'; import { Page } from './page';\nexport const router = createMemoryRouter([\n${routes}\n]);\n`,
    [PAGE]: `${IMPORTS}\n${page}\n`,
    ...others,
  };
}

export const scanRoutes = (files: Files) => scan(memorySnapshot(files), new FactsStore(), { rules });

export const reviewRoutes = (base: Files, head: Files) =>
  review(memorySnapshot(base), memorySnapshot(head), new FactsStore(), { rules });

/** One rule's findings, as `severity file:line`. */
export async function placesOf(name: string, files: Files) {
  const { findings } = await scanRoutes(files);
  return findings
    .filter(({ rule }) => rule === `react-router/${name}`)
    .map(({ severity, file, line }) => `${severity} ${file}:${line}`);
}

export function edited(files: Files, path: string, from: string, to: string): Files {
  if (!files[path]?.includes(from)) throw new Error(`${path} lacks ${from}`);
  return { ...files, [path]: files[path].replace(from, to) };
}

/** What one edit introduces for one rule: where it is anchored, and the file that its fix produces. */
export async function afterEdit(name: string, base: Files, path: string, from: string, to: string) {
  const head = edited(base, path, from, to);
  const { introduced } = await reviewRoutes(base, head);
  return introduced
    .filter(({ rule }) => rule === `react-router/${name}`)
    .map(({ file, anchor, fix }) => ({
      file,
      anchor: `${anchor?.side} ${anchor?.file}:${anchor?.line}`,
      fixed: fix && applyPatch(head[/^\+\+\+ b\/(.*)$/m.exec(fix.patch)?.[1] ?? ''] ?? '', fix.patch),
    }));
}
