import { posix } from 'node:path';
import { extractFacts } from '../../src/facts/extract/extract-facts.js';
import type { Clone } from './clone.js';

const EDITED_FILES = 3;

const NEW_PROVIDER = `import { Injectable } from '@nestjs/common';

@Injectable()
export class StopwatchService {
  since(start: number): number {
    return Date.now() - start;
  }
}
`;

/** Edits three function bodies, in Nest services if there are any, and adds a provider to a Nest module. */
export function openPullRequest(clone: Clone, paths: string[]): { head: string; push(): string } {
  const sources = paths.filter((path) => !/(^|\/)(tests?|e2e|fixtures|templates?|static)\//.test(path));
  const nest = (suffix: string) =>
    sources.filter((path) => path.endsWith(suffix) && clone.read(path).includes('@nestjs/common'));
  const hasBody = (path: string) => withStatement(path, clone.read(path), '') !== undefined;
  const services = nest('.service.ts').filter(hasBody);
  const edited = spread(services.length > 0 ? services : sources.filter(hasBody), EDITED_FILES);
  if (edited.length === 0) throw new Error('The repository has no TypeScript function to edit.');

  let edits = 0;
  const edit = (path: string) => ({
    [path]: withStatement(path, clone.read(path), `void performance.mark('step ${++edits}');`) ?? '',
  });
  const files: Record<string, string> = Object.assign({}, ...edited.map(edit));
  const modules = nest('.module.ts').filter((path) => clone.read(path).includes('providers: ['));
  for (const path of spread(modules, 1)) {
    files[posix.join(posix.dirname(path), 'stopwatch.service.ts')] = NEW_PROVIDER;
    const listed = clone.read(path).replace('providers: [', '$&StopwatchService, ');
    files[path] = `import { StopwatchService } from './stopwatch.service';\n${listed}`;
  }
  clone.git('branch', 'change');
  clone.git('symbolic-ref', 'HEAD', 'refs/heads/change');
  return { head: clone.commit(files), push: () => clone.commit(edit(edited[edits % edited.length] ?? '')) };
}

/** Evenly spaced, so that the same repository always gets the same change. */
function spread(paths: string[], count: number): string[] {
  const places = Array.from({ length: count }, (_, index) => Math.floor((paths.length * (index + 0.5)) / count));
  return [...new Set(places)].flatMap((place) => paths[place] ?? []);
}

/** The text with a statement added to its last function, if it has one. */
function withStatement(path: string, text: string, statement: string): string | undefined {
  const { facts, bodies } = extractFacts(path, text);
  const first = bodies.findLast((body) => body[0] && /^\s*\n\s*$/.test(gapBefore(text, body[0].pos)))?.[0];
  if (!first || facts.problem) return undefined;
  return text.slice(0, first.pos) + statement + gapBefore(text, first.pos) + text.slice(first.pos);
}

function gapBefore(text: string, position: number): string {
  return text.slice(text.slice(0, position).trimEnd().length, position);
}
