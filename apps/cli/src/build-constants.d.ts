/** The package's version, filled in by build.js. */
declare const VERSION: string;
