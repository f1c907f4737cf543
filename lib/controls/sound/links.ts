// What feeds one of PipeWire's virtual sources. The PulseAudio protocol does not show such links, so pw-link is asked.

/** By node, the nodes that are linked to its inputs. */
export type Links = ReadonlyMap<string, readonly string[]>;

const nodeOf = (port: string): string => port.slice(0, Math.max(0, port.lastIndexOf(":")));

/** Reads what `pw-link --links` prints: a line for each port, and under it an arrow for each of its links. */
export function parseLinks(listing: string): Links {
  const links = new Map<string, string[]>();
  let port = "";
  for (const line of listing.split("\n")) {
    const from = /^ +\|<- (.*)/.exec(line)?.[1];
    if (!line.startsWith(" ")) port = line;
    // An echo canceller listens to the speakers on a probe, which does not reach its output.
    else if (from !== undefined && !/:probe\w*$/.test(port))
      links.set(nodeOf(port), [...(links.get(nodeOf(port)) ?? []), nodeOf(from)]);
  }
  return links;
}

/** Where a node's sound comes from. The search passes through filters, and stops at each device and each program. */
export function originsOf(node: string, links: Links, devices: ReadonlySet<string>): string[] {
  const reached = new Set(links.get(node));
  const passes = (each: string): boolean => !devices.has(each) && links.has(each);
  // A Set's iterator also visits what is added on the way.
  for (const each of reached) if (passes(each)) for (const from of links.get(each) ?? []) reached.add(from);
  return [...reached].filter((each) => !passes(each));
}
