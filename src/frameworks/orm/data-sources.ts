import type { Evaluator } from '../../evaluate/evaluator.js';
import { textOf } from '../../evaluate/value.js';
import type { SourceFile } from '../../facts/source-file.js';
import type { Expression, Node, Spread } from '../../facts/syntax.js';
import { walk } from '../../facts/walk.js';
import { globMatcher } from '../../resolve/layout/glob-matcher.js';
import { isInTestFolder, type Program } from '../../resolve/program.js';
import { entriesOf } from '../entries.js';
import { ambientEvaluator } from '../nest/declared-modules.js';
import type { Entity } from './model.js';

const ORM_PACKAGE = /^(typeorm|@nestjs\/typeorm|@mikro-orm\/)/;
/** The start of a pattern, which says where the compiled files are and not which they are. */
const OUTPUT_FOLDER = /^((\.*|dist|build|lib|src)\/)+/;

interface Listed {
  /** The keys of classes. */
  classes: Set<string>;
  globs: string[];
}

interface Listing extends Listed {
  /** Whether the options of any data source were seen. */
  isSeen: boolean;
}

/** Whether the repository tells its data sources which classes to map, and this one is not seen among them. */
export function mayBeUnlisted(program: Program, { lineage, at }: Entity): boolean {
  if (!lineage?.[0] || !('file' in at)) return false;
  const { isSeen, classes, globs } = program.derive(readListing);
  if (!isSeen || classes.has(lineage[0])) return false;
  const { path } = at.file;
  return ![path, path.replace(/ts$/, 'js')].some(globMatcher(globs));
}

function readListing(program: Program): Listing {
  const evaluator = ambientEvaluator(program);
  const listing: Listing = { classes: new Set(), globs: [], isSeen: false };
  const features: Listed = { classes: new Set(), globs: [] };
  let loadsFeatures = false;
  for (const file of program.files.values()) {
    if (isInTestFolder(file.path) || !file.facts.requests.some(({ specifier }) => ORM_PACKAGE.test(specifier)))
      continue;
    walk(file, file.facts.statements, (node) => {
      if (node.kind === 'call' && node.callee.kind === 'member' && node.callee.key === 'forFeature' && node.args[0]) {
        readList(evaluator, file, node.args[0], features);
      } else if (node.kind === 'property' && (node.key === 'entities' || node.key === 'entitiesTs')) {
        listing.isSeen = true;
        readList(evaluator, file, node.value, listing);
      } else if (node.kind === 'property' && node.key === 'autoLoadEntities') {
        listing.isSeen = true;
        loadsFeatures ||= node.value.kind === 'literal' && node.value.value === true;
      }
    });
  }
  if (loadsFeatures) for (const key of features.classes) listing.classes.add(key);
  return listing;
}

function readList(evaluator: Evaluator, file: SourceFile, list: Expression | Spread, into: Listed): void {
  if (list.kind === 'spread') return;
  const addGlob = (text: string | undefined): void => {
    if (text?.includes('*') && text.includes('.')) into.globs.push(`**/${text.replace(OUTPUT_FOLDER, '')}`);
  };
  for (const { value } of entriesOf(evaluator, evaluator.evaluate(list, file))) {
    if (value.kind === 'class') into.classes.add(value.key);
    else addGlob(textOf(value));
  }
  // A pattern mostly follows a folder that is only known at run time.
  walk(file, list, (node: Node) => {
    if (node.kind === 'literal') addGlob(String(node.value));
    else if (node.kind === 'template') addGlob(node.texts.at(-1));
  });
}
