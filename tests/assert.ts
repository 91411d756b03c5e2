// The names of @std/assert, over node:assert.
import nodeAssert from "node:assert/strict";

export const assert = (condition, message?) => nodeAssert.ok(condition, message);
export const assertEquals = (actual, expected, message?) =>
  nodeAssert.deepEqual(actual, expected, ...message ? [message] : []);
export const assertNotEquals = (actual, expected) => nodeAssert.notDeepEqual(actual, expected);
export const assertMatch = (actual, pattern) => nodeAssert.match(actual, pattern);

export function assertAlmostEquals(actual, expected, tolerance = 1e-7, message = "") {
  assert(
    Math.abs(actual - expected) <= tolerance,
    `${actual} is not within ${tolerance} of ${expected} ${message}`,
  );
}

export function assertStringIncludes(actual, expected) {
  assert(
    actual.includes(expected),
    `${JSON.stringify(actual.slice(0, 2000))} lacks ${JSON.stringify(expected)}`,
  );
}

function matching(Class, includes) {
  return (error) => {
    assert(error instanceof Class, `${error} is not a ${Class.name}`);
    assertStringIncludes(error.message, includes);
    return true;
  };
}

export const assertThrows = (run, Class = Error, includes = "") =>
  nodeAssert.throws(run, matching(Class, includes));
export const assertRejects = (run, Class = Error, includes = "") =>
  nodeAssert.rejects(run, matching(Class, includes));
