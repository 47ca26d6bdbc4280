/** The form in which claim names are compared: a tenant ignores their case. */
export function foldName(name: string): string {
  return name.toLowerCase();
}

export function groupBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** Returns a look-up of the items with exactly a name or, when there are none, with that name in another case. */
export function indexByName<Item>(items: readonly Item[], nameOf: (item: Item) => string): (name: string) => Item[] {
  const groups = groupBy(items, (item) => foldName(nameOf(item)));
  return (name) => {
    const alike = groups.get(foldName(name)) ?? [];
    const exact = alike.filter((item) => nameOf(item) === name);
    return exact.length > 0 ? exact : alike;
  };
}

/** Whether a name matches one of the globs, in which only `*` is special and case is ignored. */
export function matchesAny(globs: readonly string[], name: string): boolean {
  return globs.some((glob) => matches(foldName(glob), foldName(name)));
}

// Not a regular expression: globs come from pull requests, and many stars would make one backtrack for ever.
function matches(glob: string, name: string): boolean {
  const [first = "", ...middle] = glob.split("*");
  const last = middle.pop();
  if (last === undefined) return name === first;
  if (!name.startsWith(first)) return false;
  let position = first.length;
  for (const part of middle) {
    const found = name.indexOf(part, position);
    if (found < 0) return false;
    position = found + part.length;
  }
  return name.slice(position).endsWith(last);
}
