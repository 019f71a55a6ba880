import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import Database from 'libsql';

/** Append only: a database's `user_version` is the number of these that it has had. */
const MIGRATIONS = [
  `CREATE TABLE jobs (
     seq INTEGER PRIMARY KEY AUTOINCREMENT,
     key TEXT NOT NULL,
     tenant TEXT NOT NULL,
     supersedes TEXT,
     job TEXT NOT NULL,
     progress TEXT NOT NULL,
     turn INTEGER NOT NULL,
     ready_at INTEGER NOT NULL DEFAULT 0,
     superseded INTEGER NOT NULL DEFAULT 0,
     holder TEXT,
     held_until INTEGER NOT NULL DEFAULT 0
   );
   CREATE INDEX jobs_by_turn ON jobs (turn, seq);
   CREATE INDEX jobs_by_key ON jobs (key);
   CREATE INDEX jobs_by_tenant ON jobs (tenant, turn);
   CREATE TABLE clock (turn INTEGER NOT NULL);
   INSERT INTO clock VALUES (0);
   CREATE TABLE seen (id TEXT PRIMARY KEY, at INTEGER NOT NULL) WITHOUT ROWID;
   CREATE INDEX seen_by_age ON seen (at);
   CREATE TABLE notices (position INTEGER PRIMARY KEY AUTOINCREMENT, payload TEXT NOT NULL, at INTEGER NOT NULL);`,
];

export function openDatabase(file: string): Database.Database {
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  const database = new Database(file);
  try {
    database.exec('PRAGMA busy_timeout = 5000; PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;');
    database.transaction(() => migrate(database)).immediate();
    return database;
  } catch (error) {
    database.close();
    throw new Error(`The job queue ${file} cannot be opened: ${error instanceof Error ? error.message : error}`);
  }
}

function migrate(database: Database.Database): void {
  const { user_version: version } = database.prepare('PRAGMA user_version').get() as { user_version: number };
  if (version > MIGRATIONS.length) throw new Error(`a newer wirecheck wrote it (schema version ${version}).`);
  for (const migration of MIGRATIONS.slice(version)) database.exec(migration);
  database.exec(`PRAGMA user_version = ${MIGRATIONS.length}`);
}
