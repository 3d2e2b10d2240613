/**
 * The indices of the first few modes of a tensor, or of the last few. Paths from one root are shared, so equal paths
 * are the same object, and what is computed for a path serves all that extend it.
 */
export class Path {
  private children?: Map<number, Path>;

  private constructor(
    /** 1 for a path from the first mode, -1 for one from the last. */
    readonly step: 1 | -1,
    /** The mode of the innermost index. */
    readonly mode: number,
    readonly index: number,
    readonly parent?: Path,
  ) {}

  /** The empty paths at the first and the last end of a tensor. */
  static roots(modes: number): [Path, Path] {
    return [new Path(1, -1, 0), new Path(-1, modes, 0)];
  }

  /** The mode that an extension would fix. */
  get nextMode(): number {
    return this.mode + this.step;
  }

  extend(index: number): Path {
    this.children ??= new Map();
    const child = this.children.get(index) ?? new Path(this.step, this.nextMode, index, this);
    this.children.set(index, child);
    return child;
  }
}

/** The paths from a root along a point, by depth: from the root itself to the one that leaves a single mode free. */
export function pathsAlong(root: Path, point: Int32Array): Path[] {
  const paths = [root];
  for (let path = root; paths.length < point.length; paths.push(path)) path = path.extend(point[path.nextMode]);
  return paths;
}

/** Sets the modes that a path fixes, in the point that starts at `offset`. */
export function writePath(path: Path, points: Int32Array, offset = 0): void {
  for (let at = path; at.parent; at = at.parent) points[offset + at.mode] = at.index;
}

/** A path's indices, outermost first. */
export function indicesOf(path: Path): number[] {
  const indices = [];
  for (let at = path; at.parent; at = at.parent) indices.push(at.index);
  return indices.reverse();
}
