/** A case in a link's fragment, which never reaches a server: deflated, in base64url. */
import { LIMITS } from "../../src/case/limits.js";
import { base64, deflate } from "../../src/formats/bytes.js";

const PREFIX = "#case=";

export function hasLinkedCase(): boolean {
  return location.hash.length > 1;
}

export async function linkTo(text: string): Promise<string> {
  const encoded = base64(await deflate(text));
  return (
    location.href.replace(/#.*/, "") + PREFIX + encoded.replaceAll("+", "-").replaceAll("/", "_").replace(/=+$/, "")
  );
}

export async function linkedCase(): Promise<string> {
  try {
    if (!location.hash.startsWith(PREFIX)) throw new Error("no case");
    const bytes = Uint8Array.from(
      atob(location.hash.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/")),
      (letter) => letter.charCodeAt(0),
    );
    const reader = new Blob([bytes])
      .stream()
      .pipeThrough(new DecompressionStream("deflate"))
      .pipeThrough(new TextDecoderStream())
      .getReader();
    let text = "";
    for (let part = await reader.read(); !part.done; part = await reader.read()) {
      text += part.value;
      if (text.length > LIMITS.fileBytes) throw new Error("too long");
    }
    return text;
  } catch {
    throw new Error(
      "This link is broken or cut short, so its case cannot be read. Ask for the link again, or choose a case here.",
    );
  }
}

export function forgetLink(): void {
  if (hasLinkedCase()) history.replaceState(null, "", location.href.replace(/#.*/, ""));
}
