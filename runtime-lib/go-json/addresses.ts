/** Tells addresses and URLs by the rules of the URL Standard. `URL` itself is no part of ECMAScript. */

export const isIpVersion4 = (text: string): boolean =>
  /^(?:(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(?:\.(?!$)|$)){4}$/.test(text);

export function isIpVersion6(text: string): boolean {
  // An address of version 4 can stand for the last two groups.
  const last = text.lastIndexOf(":") + 1;
  const halves = (isIpVersion4(text.slice(last)) ? `${text.slice(0, last)}0:0` : text).split("::");
  const groups = halves.flatMap((half) => (half === "" ? [] : half.split(":")));
  const hasAll = halves.length === 1 ? groups.length === 8 : halves.length === 2 && groups.length < 8;
  return hasAll && groups.every((group) => /^[\da-f]{1,4}$/i.test(group));
}

/** In a URL an address has one to four numbers, in any of three bases, and the last fills the bytes that are left. */
function isNumericHost(labels: string[]): boolean {
  return (
    labels.length <= 4 &&
    labels.every((label, i) => {
      const digits = /^(?:0x[\da-f]*|[1-9]\d*)$/.test(label) ? label.replace(/x$/, "") : `0o${label}`;
      return Number(digits) < 256 ** (i === labels.length - 1 ? 4 - i : 1);
    })
  );
}

/** Which international names are allowed takes large tables. So the platform is asked, if it has them. */
function platformAllows(url: string): boolean | undefined {
  const { URL: Url } = globalThis;
  try {
    if (new Url("http://\u00e9").host !== "xn--9ca") return undefined;
  } catch {
    return undefined;
  }
  try {
    return new Url(url).host !== "";
  } catch {
    return false;
  }
}

function decoded(host: string): string {
  try {
    return decodeURIComponent(host);
  } catch {
    return "";
  }
}

function isDomain(host: string, url: string): boolean {
  const typed = decoded(host);
  const verdict = /\P{ASCII}|xn--/iu.test(typed) ? platformAllows(url) : undefined;
  if (verdict !== undefined) return verdict;
  const name = typed.normalize("NFKC").toLowerCase().replaceAll("\u3002", ".");
  if (name === "" || /[\p{Cc}\p{Cs}\p{Co}\p{Cn}\ufffd #%/:<>?@[\\\]^|]/u.test(name)) return false;
  const labels = name.replace(/\.$/, "").split(".");
  return !/^(?:\d+|0x[\da-f]*)$/.test(labels[labels.length - 1]) || isNumericHost(labels);
}

const isBracketed = (host: string): boolean => /^\[.*\]$/.test(host) && isIpVersion6(host.slice(1, -1));

/** Whether the text is a URL that has a host. */
export function isUrl(text: string): boolean {
  if (/\s/.test(text) || !text.includes("://")) return false;
  // Control characters at either end do not count.
  const characters = text.split("");
  const isKept = (character: string) => character > " ";
  const url = text.slice(characters.findIndex(isKept), characters.findLastIndex(isKept) + 1);
  const [, scheme = "", rest = ""] = /^([a-z][a-z\d+.-]*):(.*)/i.exec(url) ?? [];
  if (/^file$/i.test(scheme)) {
    const host = /^[/\\]{2}([^/\\?#]*)/.exec(rest)?.[1] ?? "";
    return isBracketed(host) || (isDomain(host, url) && decoded(host).toLowerCase() !== "localhost");
  }
  const isWeb = /^(?:https?|wss?|ftp)$/i.test(scheme);
  const authority = (isWeb ? /^[/\\]*([^/\\?#]*)/ : /^\/\/([^/?#]*)/).exec(rest)?.[1] ?? "";
  const [, host, port = 0] =
    /^(\[[^\]]*\]|[^:]+)(?::(\d*))?$/.exec(authority.slice(authority.lastIndexOf("@") + 1)) ?? [];
  if (host === undefined || Number(port) > 65_535) return false;
  return isBracketed(host) || (isWeb ? isDomain(host, url) : !/[\0:<>[\\\]^|]/.test(host));
}
