import { type Place, placeOf, type Site } from '../../facts/source-file.js';
import type { Table } from '../../resolve/program.js';
import type { Blame, Change, Report } from '../../rules/rule.js';

/** A place on the base is no `Place`, since it must not move with the head's code. */
type Suspect = Place | { onBase: [path: string, pos: number, end: number] };

/** What caused a report on the head. `name` must tell apart the base too. */
export function blameTable(name: string, change: Change, live: () => Report | undefined): Table<Stored> {
  return {
    name,
    build(): Stored {
      const { suspects = [], message } = live()?.blame?.(change) ?? {};
      const suspectAt = (site: Site): Suspect => {
        const { file, span } = site;
        return change.head.files.get(file.path) === file ? placeOf(site) : { onBase: [file.path, span.pos, span.end] };
      };
      return { suspects: suspects.map(suspectAt), message };
    },
  };
}

interface Stored {
  suspects: Suspect[];
  message: string | undefined;
}

export function blameFrom({ suspects, message }: Stored, { base, head }: Change): Blame {
  const siteOf = (suspect: Suspect): Site => {
    if (!('onBase' in suspect)) return head.siteAt(suspect);
    const [path, pos, end] = suspect.onBase;
    return base.siteAt({ path, pos, end });
  };
  return { suspects: suspects.map(siteOf), message };
}
