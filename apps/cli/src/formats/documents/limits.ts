import { MEGABYTE } from "../../io/source";

/** The largest spec, and the largest line of a book. */
export const SPEC_BYTES = 16 * MEGABYTE;

/** The largest book that is one JSON or YAML document, which is held in memory. JSON Lines has no limit. */
export const BOOK_BYTES = 64 * MEGABYTE;

/** Lists and objects inside one another. The deepest real document, a book with local volatility, has 8. */
export const NESTING = 32;

/** Values, once every YAML alias is written out. It stops a small file from standing for an enormous one. */
export const EXPANDED_VALUES = 40_000_000;

export const TOO_DEEP = `lists and objects are nested more than ${NESTING} deep. Check the brackets.`;
