export const ExitCode = { done: 0, failed: 1, badInput: 2, notConverged: 3 } as const;

export type ExitCode = (typeof ExitCode)[keyof typeof ExitCode];

export function exitCodeOf({ converged }: { readonly converged: boolean }): ExitCode {
  return converged ? ExitCode.done : ExitCode.notConverged;
}
