import { ALWAYS, undecided } from '../../evaluate/condition.js';
import { Evaluator } from '../../evaluate/evaluator.js';
import { type ObjectValue, primitive, type Slot, UNDEFINED, type Value } from '../../evaluate/value.js';
import type { Program } from '../../resolve/program.js';
import { reactLibrary } from './library.js';
import { PACKAGES } from './names.js';

/** The properties of a `params` object that has every name but one, and notes which are asked for. */
class AnyParameters extends Map<string, Slot> {
  readonly asked = new Set<string>();

  constructor(private readonly missing?: string) {
    super();
  }

  override get(name: string): Slot | undefined {
    this.asked.add(name);
    return name === this.missing ? undefined : { value: primitive(name), when: ALWAYS };
  }
}

/**
 * Finds the parameters that a helper such as `requireParams('project')` insists on, by running it: a name is required
 * if the helper throws without it, and not with it.
 */
export class ParameterProbe {
  private readonly evaluator: Evaluator;
  private params: Value = UNDEFINED;

  constructor(program: Program) {
    const ids = PACKAGES.map((name) => `${name}:useParams`);
    this.evaluator = new Evaluator(program, {
      ...reactLibrary,
      behaviour: (id) => (ids.includes(id) ? (): Value => this.params : reactLibrary.behaviour?.(id)),
    });
  }

  requiredBy(run: (evaluator: Evaluator, params: Value) => void): string[] {
    const { evaluator } = this;
    const throwsWith = (slots: AnyParameters): number => {
      const params: ObjectValue = { kind: 'object', slots };
      this.params = params;
      evaluator.refusals.length = 0;
      // A throw is recorded only where it is conditional.
      evaluator.guarded(undefined, () => {
        evaluator.under(undecided(), () => run(evaluator, params));
        return UNDEFINED;
      });
      return evaluator.refusals.length;
    };
    const all = new AnyParameters();
    // The first run also evaluates the declarations that it needs, whose own throws must not count.
    throwsWith(all);
    const usual = all.asked.size > 0 ? throwsWith(all) : 0;
    return [...all.asked].filter((name) => throwsWith(new AnyParameters(name)) > usual);
  }
}
