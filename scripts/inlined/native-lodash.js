// What Chevrotain imports from lodash, on built-ins. The real ones are a sixth of what a first pattern has to load.
// Collections are arrays or plain objects, and may be undefined.
export const values = (collection) => (Array.isArray(collection) ? collection : Object.values(collection ?? {}));
export const keys = (object) => Object.keys(object ?? {});
export const has = (object, key) => object !== null && object !== undefined && Object.hasOwn(object, key);
export const { assign } = Object;
export const defaults = (object, fallbacks) => ({ ...fallbacks, ...pickBy(object, (value) => value !== undefined) });
export const clone = (collection) => (Array.isArray(collection) ? [...collection] : { ...collection });
export const pickBy = (object, accepts) =>
  Object.fromEntries(Object.entries(object ?? {}).filter(([, value]) => accepts(value)));

export const { isArray } = Array;
export const isEmpty = (collection) => values(collection).length === 0;
export const isFunction = (value) => typeof value === "function";
export const isObject = (value) => Object(value) === value;
export const isRegExp = (value) => value instanceof RegExp;
export const isString = (value) => typeof value === "string";
export const isUndefined = (value) => value === undefined;
export const identity = (value) => value;
export const noop = () => {};

export function map(collection, change) {
  if (Array.isArray(collection)) return collection.map(change);
  return Object.entries(collection ?? {}).map(([key, value]) => change(value, key));
}
export const forEach = map;
export const flatMap = (collection, change) => map(collection, change).flat();
export const reduce = (collection, step, start) => values(collection).reduce(step, start);
export const filter = (collection, accepts) => values(collection).filter(accepts);
export const reject = (collection, refuses) => filter(collection, (value) => !refuses(value));
export const find = (collection, accepts) => values(collection).find(accepts);
export const every = (collection, accepts) => values(collection).every(accepts);
export const some = (collection, accepts) => values(collection).some(accepts);
export const includes = (collection, value) => values(collection).includes(value);
export function groupBy(collection, keyOf) {
  const groups = {};
  for (const value of values(collection)) groups[keyOf(value)] = [...(groups[keyOf(value)] ?? []), value];
  return groups;
}

export const first = (array) => array?.[0];
export const last = (array) => array?.at(-1);
export const drop = (array, count = 1) => array.slice(count);
export const dropRight = (array, count = 1) => array.slice(0, Math.max(0, array.length - count));
export const indexOf = (array, value) => array.indexOf(value);
export const compact = (array) => array.filter(Boolean);
export const flatten = (array) => array.flat();
export const uniq = (array) => [...new Set(array)];
export const difference = (array, others) => array.filter((value) => !others.includes(value));
export const upperFirst = (text) => text.charAt(0).toUpperCase() + text.slice(1);
