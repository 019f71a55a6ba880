import { lineageOf } from '../../evaluate/classes.js';
import { type ClassValue, isOpaque, textOf } from '../../evaluate/value.js';
import type { Site } from '../../facts/source-file.js';
import type { Entry } from '../entries.js';
import { classConsumer, metadataOf } from './classes.js';
import type { AngularEvaluator } from './evaluation.js';
import { Listing, listedIn, moduleListsOf } from './listing.js';
import { CERTAIN, type Certainty, type Consumer, LIKELY, POSSIBLE } from './model.js';
import { angularToken, isUnread } from './tokens.js';

const CONTROL_FLOW = /@(if|for|switch|defer)\b|\s\*\w|<ng-template\b/;

/** A component, directive or pipe. */
export interface Directive {
  type: ClassValue;
  kind: 'Component' | 'Directive' | 'Pipe';
  consumer: Consumer;
  /** What its element provides: itself, its host directives, and their providers. */
  providers: Listing;
  viewProviders: Listing;
  hostDirectives: Consumer[];
  /** A pipe's name. Undefined when it cannot be read. */
  selector: string | undefined;
  /** Undefined unless it is written in the decorator. */
  template: string | undefined;
}

/** The directives that some templates can use. */
export interface TemplateScope {
  /** `direct` is set for those that a standalone component imports by name. */
  members: Map<Directive, { sites: readonly Site[]; direct: boolean }>;
  /** Set when part of it cannot be read. */
  open: boolean;
}

export interface Child {
  directive: Directive;
  sites: readonly Site[];
  certainty: Certainty;
}

export function directiveOf(evaluator: AngularEvaluator, type: ClassValue): Directive | undefined {
  return evaluator.once(readDirective, type);
}

function readDirective(evaluator: AngularEvaluator, type: ClassValue): Directive | undefined {
  const metadata = metadataOf(evaluator, type, ['Component', 'Directive', 'Pipe']);
  if (!metadata) return undefined;
  const { options, site } = metadata;
  const kind = metadata.kind === 'Component' || metadata.kind === 'Pipe' ? metadata.kind : 'Directive';
  const providers = new Listing(evaluator);
  const onElement = new Set([type]);
  for (const owner of onElement) for (const host of hostDirectivesOf(evaluator, owner, providers)) onElement.add(host);
  for (const owner of [...onElement].reverse()) {
    const own = metadataOf(evaluator, owner, ['Component', 'Directive']);
    if (!own) continue;
    providers.provide({ token: angularToken(owner), consumer: classConsumer(evaluator, owner), sites: [] });
    providers.addAll(listedIn(evaluator, own.options, 'providers', own.site));
  }
  return {
    type,
    kind,
    consumer: classConsumer(evaluator, type),
    providers,
    viewProviders: new Listing(evaluator).addAll(listedIn(evaluator, options, 'viewProviders', site)),
    hostDirectives: [...onElement].slice(1).map((host) => classConsumer(evaluator, host)),
    selector: textOf(evaluator.property(options, kind === 'Pipe' ? 'name' : 'selector')),
    template:
      kind === 'Component' ? textOf(evaluator.property(options, 'template'))?.replace(/<!--.*?(-->|$)/gs, '') : '',
  };
}

function hostDirectivesOf(evaluator: AngularEvaluator, type: ClassValue, element: Listing): ClassValue[] {
  return lineageOf(evaluator, type).classes.flatMap((owner) => {
    const metadata = metadataOf(evaluator, owner, ['Component', 'Directive']);
    return (metadata ? listedIn(evaluator, metadata.options, 'hostDirectives', metadata.site) : [])
      .flatMap((entry) => (entry.value.kind === 'object' ? evaluator.listIn(entry.value, 'directive') : [entry]))
      .flatMap((entry) => {
        if (isOpaque(entry.value)) element.addOpaque(entry);
        return entry.value.kind === 'class' ? [entry.value] : [];
      });
  });
}

/** The scope of an NgModule's declarations, or of a standalone component. */
export function scopeOf(evaluator: AngularEvaluator, owner: ClassValue): TemplateScope {
  const scope: TemplateScope = { members: new Map(), open: false };
  const { isModule, declarations, imports } = evaluator.once(moduleListsOf, owner);
  const pending: [Entry, boolean][] = [...declarations, ...imports].map((entry) => [entry, !isModule]);
  const opened = new Set<unknown>();
  for (const [{ value, sites }, direct] of pending) {
    scope.open ||= isUnread(value);
    if (opened.has(value)) continue;
    opened.add(value);
    const directive = value.kind === 'class' ? directiveOf(evaluator, value) : undefined;
    if (directive) scope.members.set(directive, { sites, direct });
    else if (value.kind === 'class' || value.kind === 'object') {
      const inner =
        value.kind === 'class' ? evaluator.once(moduleListsOf, value).exports : evaluator.listIn(value, 'ngModule');
      for (const entry of inner) pending.push([{ ...entry, sites: [...entry.sites, ...sites] }, false]);
    }
  }
  return scope;
}

/** What a template that is not read may use. All the components of one NgModule share this list. */
export function possibleChildren(_evaluator: AngularEvaluator, { members }: TemplateScope): Child[] {
  return [...members].map(([directive, { sites, direct }]) => ({
    directive,
    sites,
    certainty: direct ? LIKELY : POSSIBLE,
  }));
}

/** What an inline template uses. */
export function childrenIn(template: string, { members }: TemplateScope): Child[] {
  const words = new Set(template.match(/[\w-]+/g));
  const tags = new Set(template.match(/(?<=<)[\w-]+/g));
  const attributes = new Set(template.match(/(?<=\s[[(*]{0,2})[\w-]+(?=[\])]*(=|\s|\/?>))/g));
  const pipes = new Set(template.match(/(?<=[^|]\|\s?)\w+/g));
  const written = CONTROL_FLOW.test(template) ? LIKELY : CERTAIN;
  return [...members].flatMap(([directive, { sites }]): Child[] => {
    const { selector, kind } = directive;
    const choices = selector?.split(',').map((choice) => choice.trim()) ?? [''];
    const isWritten = (choice: string): boolean => {
      const [, tag, attribute] = /^([\w-]+)?(?:\[([\w-]+)\])?$/.exec(choice) ?? [];
      if (kind === 'Pipe') return pipes.has(choice);
      return Boolean(tag ?? attribute) && (!tag || tags.has(tag)) && (!attribute || attributes.has(attribute));
    };
    const mayMatch = (choice: string): boolean =>
      (choice.replace(/:not\([^)]*\)/g, '').match(/[\w-]+/g) ?? []).every((word) => words.has(word));
    if (choices.some(isWritten)) return [{ directive, sites, certainty: written }];
    const isPlainTag = (choice: string): boolean => kind !== 'Pipe' && /^[\w-]+$/.test(choice);
    return choices.some((choice) => !isPlainTag(choice) && mayMatch(choice))
      ? [{ directive, sites, certainty: POSSIBLE }]
      : [];
  });
}
