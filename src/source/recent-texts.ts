import type { FileText } from './snapshot.js';

const GENERATION_CHARACTERS = 4 * 1024 * 1024;

/** The blobs that were last read. When the newer half is full, the older half is dropped. */
export class RecentTexts {
  private newer = new Map<string, FileText>();
  private older = new Map<string, FileText>();
  private characters = 0;

  get(repository: string, id: string): FileText | undefined {
    const key = id + repository;
    return this.newer.get(key) ?? this.older.get(key);
  }

  set(repository: string, id: string, content: FileText): void {
    const key = id + repository;
    if (this.newer.has(key)) return;
    if (this.characters > GENERATION_CHARACTERS) {
      this.older = this.newer;
      this.newer = new Map();
      this.characters = 0;
    }
    this.newer.set(key, content);
    this.characters += key.length + content.text.length;
  }
}
