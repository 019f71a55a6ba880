import type { Scope } from '../../evaluate/scope.js';
import type { Value } from '../../evaluate/value.js';
import type { Site, SourceFile } from '../../facts/source-file.js';
import type { Node } from '../../facts/syntax.js';
import type { Program } from '../../resolve/program.js';
import type { Target } from '../../resolve/symbols.js';
import { elementOf } from './library.js';
import { mentionsIn, overlap } from './mentions.js';
import { namePathOf, PACKAGES } from './names.js';

/** A function, a declaration or a value, with what it refers to. */
interface Unit {
  code?: Site;
  links: { to: Unit; at?: Site }[];
  /** Set where it is an outlet, or something unreadable that could hold one. */
  outlet?: true;
  /** Fills in `links`, which most units are never asked for. */
  expand?: () => void;
}

const OUTLET: Unit = { links: [], outlet: true };

/** Components that cannot be read are taken to render no outlet, unless they are named like those that do. */
const LAYOUT_NAME = /outlet|layout|shell|route|frame|template|wrapper|^(app|page|component|content|element)$/i;

/** Everything that some values could possibly run or render. It errs towards too much, and so can prove an absence. */
export class Reach {
  /** Each unit, with the mention that first led to it. */
  private readonly trail = new Map<Unit, { from: Unit; at?: Site } | undefined>();
  private readonly codeByFile = new Map<SourceFile, Site[]>();

  constructor(program: Program, values: readonly Value[]) {
    const units = program.derive(unitsOf);
    for (const value of values) this.trail.set(units.ofValue(value), undefined);
    for (const unit of this.trail.keys()) {
      unit.expand?.();
      unit.expand = undefined;
      for (const { to, at } of unit.links) if (!this.trail.has(to)) this.trail.set(to, { from: unit, at });
      if (!unit.code) continue;
      const inFile = this.codeByFile.get(unit.code.file);
      if (inFile) inFile.push(unit.code);
      else this.codeByFile.set(unit.code.file, [unit.code]);
    }
  }

  codeIn(file: SourceFile): readonly Site[] {
    return this.codeByFile.get(file) ?? [];
  }

  includes(site: Site): boolean {
    return this.codeIn(site.file).some((code) => overlap(code, site));
  }

  /** The mentions that lead to a possible outlet, innermost first. Undefined when there can be none. */
  wayToOutlet(): Site[] | undefined {
    if (!this.trail.has(OUTLET)) return undefined;
    const way: Site[] = [];
    for (let step = this.trail.get(OUTLET); step; step = this.trail.get(step.from)) if (step.at) way.push(step.at);
    return way;
  }
}

function unitsOf(program: Program): Units {
  return new Units(program);
}

class Units {
  private readonly units = new Map<object, Unit>();

  constructor(private readonly program: Program) {}

  ofValue(value: Value): Unit {
    if (value.kind === 'function') {
      return this.unit(value, () => this.linksOf(value.scope.file, value.node, value.scope), {
        file: value.scope.file,
        span: value.node,
      });
    }
    if (value.kind === 'class') {
      const { file, node, scope } = value;
      return this.unit(value, () => this.linksOf(file, node, scope), { file, span: node });
    }
    if (value.kind === 'namespace') return this.ofModule(value.target.file);
    return this.unit(value, () => this.partsOf(value));
  }

  private unit(key: object, links: () => Unit['links'], code?: Site): Unit {
    const known = this.units.get(key);
    if (known) return known;
    const unit: Unit = { code, links: [] };
    unit.expand = (): void => {
      unit.links = links();
    };
    this.units.set(key, unit);
    return unit;
  }

  private partsOf(value: Value): Unit['links'] {
    const linked = (values: readonly Value[], at?: Site): Unit['links'] =>
      values.map((part) => ({ to: this.ofValue(part), at }));
    switch (value.kind) {
      case 'choice':
        return linked(value.alternatives.map((alternative) => alternative.value));
      case 'array':
        return linked(value.items.map((entry) => entry.value));
      case 'object':
        return linked([...[...value.slots.values()].map((slot) => slot.value), ...(value.rest ? [value.rest] : [])]);
      case 'external':
        return isOutlet(value.package, value.name) ? [{ to: OUTLET }] : [];
      case 'external-call': {
        const element = elementOf(value);
        const isEmpty = element?.props.kind === 'object' && !element.props.slots.has('children');
        const hides =
          isEmpty && element.tag.kind === 'external' && mayHideOutlet(element.tag.package, element.tag.name);
        return [...linked([value.callee, ...value.args], value.site), ...(hides ? [{ to: OUTLET }] : [])];
      }
      case 'unknown':
        return [...linked(value.holds), ...(value.cause === 'external' ? [] : [{ to: OUTLET }])];
      default:
        return [];
    }
  }

  private ofModule(file: SourceFile): Unit {
    const { symbols } = this.program;
    return this.unit(file, () => {
      const { names, open } = symbols.exportNames(file);
      const units = names.flatMap((name) => this.ofTarget(symbols.exportOf(file, name), false));
      return [...units, ...(open ? [OUTLET] : [])].map((to) => ({ to }));
    });
  }

  private ofTarget(target: Target | undefined, isEmptyTag: boolean): Unit[] {
    switch (target?.kind) {
      case 'declared': {
        const { file, name, declarations } = target;
        const isChanged = file.facts.mutations.atTopLevel.some((path) => path.split('.')[0] === name);
        const changes = isChanged ? file.facts.statements.filter((statement) => changesName(statement, name)) : [];
        return [...declarations, ...changes].map((node) =>
          this.unit(node, () => this.linksOf(file, node), { file, span: node }),
        );
      }
      case 'namespace':
        return [this.ofModule(target.file)];
      case 'external': {
        const name = target.path.join('.');
        const local = name === 'default' ? (target.hops[0]?.binding?.local ?? name) : name;
        return isOutlet(target.package, name) || (isEmptyTag && mayHideOutlet(target.package, local)) ? [OUTLET] : [];
      }
      case 'absent':
      case 'unreadable':
        return isEmptyTag || /^[A-Z][a-z]|^default$|^\*$|outlet/i.test(target.name) ? [OUTLET] : [];
      default:
        return [];
    }
  }

  private linksOf(file: SourceFile, node: Node, scope?: Scope): Unit['links'] {
    const { symbols } = this.program;
    const { names, imports } = mentionsIn(file, node);
    const links: Unit['links'] = [];
    for (const { path, span, isEmptyTag, isLocal } of names.values()) {
      const captured = scope?.find(path[0]);
      const units = captured
        ? [this.ofValue(captured.value)]
        : this.ofTarget(symbols.lookUpPath(file, path)?.target, isEmptyTag);
      if (isLocal && isEmptyTag && LAYOUT_NAME.test(path.at(-1) ?? '')) units.push(OUTLET);
      for (const to of units) links.push({ to, at: { file, span } });
    }
    for (const { specifier, span } of imports) {
      const units = specifier === undefined ? [OUTLET] : this.ofTarget(symbols.moduleOf(file, specifier), false);
      for (const to of units) links.push({ to, at: { file, span } });
    }
    return links;
  }
}

function isOutlet(packageName: string, name: string): boolean {
  return PACKAGES.includes(packageName) ? /^(Outlet|useOutlet|)$/.test(name) : /outlet/i.test(name);
}

function mayHideOutlet(packageName: string, name: string): boolean {
  return !PACKAGES.includes(packageName) && !/icon|lucide/i.test(packageName + name) && LAYOUT_NAME.test(name);
}

/** `Page.Header = Header`, or `list.push(item)`. */
function changesName(statement: Node, name: string): boolean {
  if (statement.kind !== 'expression') return false;
  const { expression } = statement;
  if (expression.kind === 'call') return namePathOf(expression.callee)?.[0] === name;
  return expression.kind === 'assignment' && namePathOf(expression.target)?.[0] === name;
}
