import { version } from "../package.json";

/** The launcher passes it to the bundle. Code that runs from source has none. */
declare const BUILD_HASH: string | undefined;

/** Differs between any two builds whose code differs, which the version need not. */
export const BUILD = typeof BUILD_HASH === "undefined" ? version : BUILD_HASH;
