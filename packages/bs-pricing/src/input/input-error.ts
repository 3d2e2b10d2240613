/** Bad input of any kind: a spec, a point, a time, a quote or a file. The message names the place, the fact and the mend. */
export class InputError extends Error {
  override readonly name = "InputError";
  /** The place at fault, such as `market.vols[1]`, if there is one. */
  readonly field?: string;

  constructor(message: string, field?: string) {
    super(message);
    this.field = field;
  }
}

/** Throws an InputError whose message begins with the field. */
export function refuse(field: string, complaint: string): never {
  throw new InputError(`${field} ${complaint}`, field);
}
