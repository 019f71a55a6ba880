/**
 * How deep a file's syntax may go, so that code which recurses over facts cannot overflow the stack.
 * A link in a chain (`a + b`, `.b`, `()`, `else if`) costs 1 and any other nesting costs `SYNTAX_NESTING_COST`.
 */
export const MAX_SYNTAX_DEPTH = 1200;
export const SYNTAX_NESTING_COST = 4;

/** Serialised facts that a store keeps for later snapshots. Files that a caller still holds stay usable past it. */
export const MAX_STORED_FACTS_BYTES = 48 * 1024 * 1024;

/** Serialised size of the files whose function bodies a store keeps decoded. */
export const MAX_DECODED_BODIES_BYTES = 4 * 1024 * 1024;

/**
 * Nodes that the parser may create for one file, abandoned guesses included. Ordinary code needs far fewer than one
 * for each character, but a few lines such as `async(a = async(a = …` make the parser backtrack for ever.
 */
export const PARSER_NODES_PER_CHARACTER = 4;
export const PARSER_NODES_FOR_ANY_FILE = 200_000;
