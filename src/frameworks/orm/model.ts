import type { Site } from '../../facts/source-file.js';

export type Place = Site | { path: string; line: number };

/** A table that the repository defines. Views, embeddables and abstract bases are not entities. */
export interface Entity {
  orm: 'Prisma' | 'TypeORM' | 'MikroORM' | 'Drizzle';
  name: string;
  at: Place;
  /** For a mapped class: the keys of that class and of its ancestors. */
  lineage?: readonly string[];
  /** Inherited and embedded columns count. It stops at the first, which spares reading most decorators. */
  hasColumn(test: (column: Column) => boolean): boolean;
  /** Whether a key over several columns is declared apart from them. */
  hasCompositeKey: boolean;
  /** Whether a unique constraint tells its rows apart. */
  hasUniqueKey: boolean;
  /** Those whose foreign key is in this table. */
  relations: Relation[];
  /** Set when it may have more columns than could be read. This takes reading them all, so ask last. */
  open: boolean;
}

export interface Column {
  name: string;
  primary: boolean;
  /** Filled with the current time by the ORM or the database. */
  stamped: boolean;
  /** Holds the key of another table. */
  foreign: boolean;
}

export interface Relation {
  /** The entity or base class that declares it. */
  owner: string;
  name: string;
  at: Place;
  /** False only when it certainly does not say what deleting the other row does. */
  mayHaveDeleteRule: boolean;
}

/** A default value that is the current time, in SQL. */
export const SQL_NOW = /\b(now|current_timestamp|getdate|unixepoch|sysdate)\b/i;
