import type { BoundedMap } from './bounded-map.js';
import { decodeBodies, decodeFacts } from './encoding/entry.js';
import type { FileFacts, FunctionBodies } from './file-facts.js';
import type { BlobFacts, SourceFile } from './source-file.js';

/** Decodes nothing until it is asked: a review that recalls its tables looks at few files. */
export class StoredBlob implements BlobFacts {
  readonly #entry: Uint8Array;
  readonly #decodedBodies: BoundedMap<Uint8Array, FunctionBodies>;
  #facts: FileFacts | undefined;

  constructor(entry: Uint8Array, decodedBodies: BoundedMap<Uint8Array, FunctionBodies>) {
    this.#entry = entry;
    this.#decodedBodies = decodedBodies;
  }

  get facts(): FileFacts {
    this.#facts ??= decodeFacts(this.#entry);
    return this.#facts;
  }

  bodies(): FunctionBodies {
    let bodies = this.#decodedBodies.get(this.#entry);
    if (!bodies) {
      bodies = decodeBodies(this.#entry);
      this.#decodedBodies.set(this.#entry, bodies, this.#entry.byteLength);
    }
    return bodies;
  }
}

export class LoadedFile implements SourceFile {
  bodiesRead: Set<number> | undefined;
  readonly #blob: BlobFacts;

  constructor(
    readonly path: string,
    blob: BlobFacts,
  ) {
    this.#blob = blob;
  }

  get isMissing(): boolean {
    return !(this.#blob instanceof StoredBlob);
  }

  get facts(): FileFacts {
    return this.#blob.facts;
  }

  bodies(): FunctionBodies {
    return this.#blob.bodies();
  }
}
