/** A number as programs write it. Unlike `Number`, it takes neither blanks nor hexadecimal. */
export const PLAIN_NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
