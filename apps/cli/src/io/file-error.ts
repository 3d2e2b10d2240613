import { InputError } from "@fullgrid/bs-pricing";

const NO_ROOM = "the disk is full. Free some space, or choose another place";
const NOT_ALLOWED = "permission is denied. Check the permissions of the file and its folder";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder. Check the path",
  ENOTDIR: "part of the path is not a folder. Check the path",
  EISDIR: "it is a folder. Name a file",
  ENAMETOOLONG: "the name is too long. Shorten it",
  ELOOP: "its links lead in a circle. Check the path",
  EACCES: NOT_ALLOWED,
  EPERM: NOT_ALLOWED,
  EROFS: "the disk is read-only. Choose another place",
  EBUSY: "another program holds it. Close it there",
  EFBIG: "the file would be larger than the system allows. Choose another place",
  ENOSPC: NO_ROOM,
  EDQUOT: NO_ROOM,
};

export type FileAction = "read" | "write to";

export function fileError(code: string, action: FileAction, name: string): InputError {
  return new InputError(`Cannot ${action} ${name}: ${CAUSES[code] ?? `the system reports ${code}`}.`);
}

/** Turns a refusal by the file system into a message for the user. Any other error passes unchanged. */
export function explainFileError(error: unknown, action: FileAction, name: string): unknown {
  const { code, syscall } = error as NodeJS.ErrnoException;
  return code && syscall ? fileError(code, action, name) : error;
}

/** Runs file operations, and explains their failure. */
export function attempt<T>(action: FileAction, name: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    throw explainFileError(error, action, name);
  }
}
