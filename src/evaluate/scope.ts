import type { SourceFile } from '../facts/source-file.js';
import type { Condition } from './condition.js';
import type { FunctionValue, Value } from './value.js';

export interface Binding {
  value: Value;
  /** The path condition where it was declared: an assignment under the same one replaces the value outright. */
  when: Condition;
}

/** The names of one block or call. Top-level names live in the file's `TopLevel` instead. */
export class Scope {
  private bindings: Map<string, Binding> | undefined;

  constructor(
    readonly file: SourceFile,
    readonly parent?: Scope,
    readonly self: Value | undefined = parent?.self,
    readonly home: FunctionValue['home'] = parent?.home,
  ) {}

  child(): Scope {
    return new Scope(this.file, this);
  }

  declare(name: string, value: Value, when: Condition): void {
    this.bindings ??= new Map();
    this.bindings.set(name, { value, when });
  }

  find(name: string): Binding | undefined {
    return this.bindings?.get(name) ?? this.parent?.find(name);
  }
}
