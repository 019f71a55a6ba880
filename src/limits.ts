/**
 * How deep a file's syntax may go, so that code which recurses over facts cannot overflow the stack.
 * A link in a chain (`a + b`, `.b`, `()`, `else if`) costs 1 and any other nesting costs `SYNTAX_NESTING_COST`.
 */
export const MAX_SYNTAX_DEPTH = 1200;
export const SYNTAX_NESTING_COST = 4;

/** Serialised facts that a store keeps for later snapshots. Files that a caller still holds stay usable past it. */
export const MAX_STORED_FACTS_BYTES = 256 * 1024 * 1024;

/** Serialised size of the function bodies that a store keeps decoded. */
export const MAX_DECODED_BODIES_BYTES = 16 * 1024 * 1024;
