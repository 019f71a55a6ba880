import type { FunctionValue } from '../../../evaluate/value.js';
import type { Site, SourceFile } from '../../../facts/source-file.js';
import type { Handler, Route } from '../../../frameworks/react-router/model.js';
import { importsRouter } from '../../../frameworks/react-router/names.js';
import type { RouterModel } from '../../../frameworks/react-router/router-model.js';

const EXPORT_NAMES = { loader: ['loader', 'clientLoader'], action: ['action', 'clientAction'] };

/** A loader or action that comes with a route's page. */
export interface Defined {
  site: Site;
  fn: FunctionValue;
  /** The export that it is. Undefined for a property of the component. */
  exported?: string;
}

export function codeOf({ scope, node }: FunctionValue): Site {
  return { file: scope.file, span: node };
}

export function definedFor(model: RouterModel, route: Route, handler: Handler): Defined | undefined {
  const pages = model.renderedBy(route).filter(({ isPage }) => isPage);
  for (const { fn } of pages) {
    const slot = fn.slots?.get(handler);
    if (slot?.value.kind === 'function') return { site: slot.site ?? codeOf(slot.value), fn: slot.value };
  }
  const files = route.lazy?.kind === 'namespace' ? [route.lazy.target.file] : pages.map(({ fn }) => fn.scope.file);
  return files

    .filter((file) => route.lazy !== undefined || importsRouter(file) || handler === 'loader')
    .flatMap((file) => exportedBy(model, file, handler))[0];
}

function exportedBy({ evaluator }: RouterModel, file: SourceFile, handler: Handler): Defined[] {
  return file.facts.exports.flatMap((span) => {
    if (!EXPORT_NAMES[handler].includes(span.exported)) return [];
    const value = evaluator.valueOf(file, span.local);
    if (value.kind !== 'function') return [];
    return [{ site: { file, span }, fn: value, exported: span.exported }];
  });
}
