/** An object that keeps what has been worked out about it. That is much quicker than a `WeakMap` for each question. */
export interface Remembering {
  readonly memory: unknown[];
}

let questions = 0;

/** Makes a function that works its result out once for each term, goal or shape. */
export function remembered<Subject extends Remembering, Result>(
  work: (subject: Subject) => Result,
): (subject: Subject) => Result {
  const index = questions++;
  return (subject) => {
    subject.memory[index] ??= work(subject);
    return subject.memory[index] as Result;
  };
}
