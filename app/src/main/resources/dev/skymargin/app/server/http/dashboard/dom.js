// @ts-nocheck
export const { h, render, Fragment } = preact;
export const { useEffect, useLayoutEffect, useMemo, useRef, useState } = preactHooks;

/**
 * Each tag as a function, such as `p({ class: "note" }, text)`. Text is never taken for markup.
 * @type {Record<string, (...content: unknown[]) => unknown>}
 */
export const tags = new Proxy(
  {},
  {
    get:
      (_, name) =>
      (first, ...rest) =>
        first?.constructor === Object ? h(name, first, ...rest) : h(name, null, first, ...rest),
  },
);

/** A browser may refuse storage, and nothing here depends on it. */
export function remembered(storage, key, value) {
  try {
    if (value !== undefined) window[storage].setItem(`skymargin.${key}`, value);
    return window[storage].getItem(`skymargin.${key}`) ?? "";
  } catch {
    return value ?? "";
  }
}
