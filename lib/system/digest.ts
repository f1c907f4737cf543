/** Short and fit for a file name. Two texts get the same one about once in 2⁶⁰. */
export function digest(text: string): string {
  let [low, high] = [0x811c9dc5 | 0, 0x1b873593];
  for (let at = 0; at < text.length; at++) {
    low = Math.imul(low ^ text.charCodeAt(at), 0x01000193);
    high = Math.imul(high ^ low ^ (high >>> 15), 0x2c1b3c6d);
  }
  return `${high >>> 2}-${low >>> 2}`;
}
