import { shown } from "../../input/phrases";
import { type Complain, isKeyed } from "../../input/readers";
import { meantWord, plain, sameWord } from "../../input/suggest";

/** The keys under which a desk says what kind of barrier it is. */
const KINDS = ["type", "kind", "barrierType", "direction", "knock"];

/** Such as down-and-in, Up&Out, down KI or DO. */
const BOTH = /^(down|up|d|u)(?:and|&|a)?(?:knock|k)?(in|out|i|o)$/;

/** A barrier whose `direction` and `knock` may be said in one phrase, with those two in its place. */
export function barrierInStandardWords(input: unknown, complain: Complain): unknown {
  if (!isKeyed(input)) return input;
  const [others, said]: [[string, unknown][], Record<string, string>] = [[], {}];
  for (const [key, value] of Object.entries(input)) {
    const text = typeof value === "string" ? plain(value) : "";
    if (sameWord(key, ["monitoringTimes"]) && meantWord(text, ["continuous"])) continue;
    const [, first = text, second = text] = BOTH.exec(text) ?? [];
    const parts = { direction: meantWord(first, ["down", "up"]), knock: meantWord(second, ["in", "out"]) };
    if (!sameWord(key, KINDS) || !(parts.direction ?? parts.knock)) {
      if (text && sameWord(key, KINDS.slice(0, -2)))
        return complain(`is ${shown(value)}. Give down-and-in, down-and-out, up-and-in or up-and-out.`, key);
      others.push([key, value]);
      continue;
    }
    for (const [part, word] of Object.entries(parts)) {
      if (word && (said[part] ??= word) !== word)
        return complain(`is ${shown(value)}, but another key says that the ${part} is ${said[part]}. Remove one.`, key);
    }
  }
  // What could not be read comes last, so that the validator finds it.
  return { ...said, ...Object.fromEntries(others.filter(([, value]) => value !== undefined && value !== null)) };
}
