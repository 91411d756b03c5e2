/** Whether a file only accompanies a map of the same name, and so is no input by itself. */
export function isSidecar(name: string): boolean {
  return /\.(prj|dbf|shx|cpg|aux\.xml)$/i.test(name);
}
