/** An error that a program can tell from others by its code, whatever its message says. */
export type CodedError<E extends Error = Error> = E & { readonly code: string };

/** Gives an error its code: a few words in kebab case that name the cause, such as "few-points". */
export function coded<E extends Error>(code: string, error: E): CodedError<E> {
  return Object.assign(error, { code });
}

/** The code of whatever was thrown, if it has one. */
export function codeOf(error: unknown): string | undefined {
  const code = (error as Partial<CodedError> | null | undefined)?.code;
  return typeof code === "string" ? code : undefined;
}
