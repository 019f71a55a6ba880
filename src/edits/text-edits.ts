/** Replaces a span of a file's decoded text. */
export interface TextEdit {
  path: string;
  pos: number;
  end: number;
  text: string;
}

/** Edits at one position keep their order. Undefined when two overlap or one lies outside the text. */
export function applyEdits(text: string, edits: readonly TextEdit[]): string | undefined {
  let result = '';
  let done = 0;
  for (const edit of edits.toSorted((a, b) => a.pos - b.pos || a.end - b.end)) {
    if (edit.pos < done || edit.end < edit.pos || edit.end > text.length) return undefined;
    result += text.slice(done, edit.pos) + edit.text;
    done = edit.end;
  }
  return result + text.slice(done);
}

export function byPath(edits: readonly TextEdit[]): Map<string, TextEdit[]> {
  const grouped = new Map<string, TextEdit[]>();
  for (const edit of edits) {
    const others = grouped.get(edit.path);
    if (others) others.push(edit);
    else grouped.set(edit.path, [edit]);
  }
  return grouped;
}

/** Gathers sets of edits that were made without knowledge of each other. */
export class EditSet {
  private readonly files = new Map<string, TextEdit[]>();

  get edits(): TextEdit[] {
    return [...this.files.values()].flat();
  }

  /** Takes all of them, or none if one touches an edit that is here. An edit that is here already counts once. */
  add(edits: readonly TextEdit[]): boolean {
    const near = ({ path, pos, end }: TextEdit): TextEdit[] =>
      (this.files.get(path) ?? []).filter((other) => other.pos <= end && pos <= other.end);
    const fresh = edits.filter(
      (edit) => !near(edit).some(({ pos, end, text }) => pos === edit.pos && end === edit.end && text === edit.text),
    );
    if (fresh.some((edit) => near(edit).length)) return false;
    for (const [path, added] of byPath(fresh)) this.files.set(path, [...(this.files.get(path) ?? []), ...added]);
    return true;
  }
}
