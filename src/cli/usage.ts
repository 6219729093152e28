/** A mistake in the arguments or the input. The command prints its message and exits with 2. */
export class UsageError extends Error {}

export function badArguments(problem: string): UsageError {
  return new UsageError(`${problem.trimEnd()} See \`restest --help\`.`);
}

export function refuseSurplus(operands: readonly string[], most: number, advice = ""): void {
  if (operands.length > most) throw badArguments(`\`${operands[most]}\` is one argument too many. ${advice}`);
}
