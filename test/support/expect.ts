import { expect } from "bun:test";

/** A failure as users should meet it: a non-zero exit and one line that names the cause. */
export function expectOneLine({ status, stderr }, cause) {
  expect(stderr).toMatch(cause);
  expect(stderr).toMatch(/^[^\n]+\n$/);
  expect([1, 2]).toContain(status);
}

export function expectSuccess({ status, stderr }) {
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
}
