/** Makes something when it is first asked for, and keeps it for as long as its key lives. */
export function cached<Key extends object, Made>(make: (key: Key) => Made): (key: Key) => Made {
  const made = new WeakMap<Key, Made>();
  return (key) => made.get(key) ?? (made.set(key, make(key)).get(key) as Made);
}
