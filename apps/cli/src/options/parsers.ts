import { InvalidArgumentError } from "commander";
import { PLAIN_NUMBER } from "./plain-number";

export function plainNumber(text: string): number {
  return PLAIN_NUMBER.test(text.trim()) ? Number(text) : NaN;
}

export function refuse(mend: string): never {
  throw new InvalidArgumentError(mend);
}

function refuseComma(text: string): void {
  if (/\d,\d/.test(text))
    refuse("Write the number with no thousands separators, and with a point, not a decimal comma.");
}

export function positiveNumber(text: string): number {
  refuseComma(text);
  const value = text.endsWith("%") ? plainNumber(text.slice(0, -1)) / 100 : plainNumber(text);
  return value > 0 && value < Infinity ? value : refuse("Give a positive number, such as 1e-4 or 30.");
}

export function countUpTo(limit: number): (text: string) => number {
  return (text) => {
    refuseComma(text);
    const value = plainNumber(text);
    if (!Number.isInteger(value) || value < 1) refuse("Give a whole number from 1.");
    return value <= limit ? value : refuse(`The limit is ${limit}.`);
  };
}

export function spot(text: string): number {
  // What a comma leaves of 1,050, or of 4,5;5,2.
  if (/^0\d|\d[;\s]+\d/.test(text))
    refuse("A comma starts the next spot. Write each with no thousands separators, and with a decimal point.");
  const value = plainNumber(text);
  return Number.isFinite(value) ? value : refuse("Give numbers with commas between them, such as 10,11.5,12.");
}

export function listOf<T>(parse: (text: string) => T): (text: string) => T[] {
  return (text) => text.split(",").map((item) => parse(item.trim()));
}

export function keyword<T>(meanings: Readonly<Record<string, T>>): (text: string) => T {
  return (text) => {
    const word = text.toLowerCase().replaceAll("_", "-");
    if (Object.hasOwn(meanings, word)) return meanings[word];
    if (Object.values<unknown>(meanings).includes(word)) return word as T;
    return refuse(`Choose from: ${Object.keys(meanings).join(", ")}.`);
  };
}
