/**
 * The keys whose defaults differ from those of format 2. A case's text has them written in, so a stored case that
 * lacks them is from that format, and goes on as it began.
 */
import { type Case, caseOf } from "./case.js";
import { withKey } from "./schema/overrides.js";
import { type Node, nodeAt, nodeOf } from "./syntax/document.js";

const IN_FORMAT_2 = { shape: "linear", seed: 1 };

/** The case with other values for those of the keys that its own text did not give. */
function withChoices(setup: Case, valueOf: (path: readonly string[]) => Node | undefined): Case {
  const paths = [["kinetic", "shape"], ...setup.tracers.map(({ name }) => ["tracers", name, "seed"])];
  const document = paths.reduce((changed, path) => {
    const [own, other] = [nodeAt(changed, ...path), valueOf(path)];
    const isWrittenIn = own !== undefined && own.place.line === undefined && own.place.source === undefined;
    return isWrittenIn && other && other.value !== own.value ? withKey(changed, path, other) : changed;
  }, setup.document);
  return document === setup.document ? setup : caseOf(document);
}

/** A case that was read from a checkpoint. */
export function asStored(setup: Case): Case {
  return withChoices(setup, (path) => nodeOf(IN_FORMAT_2[path.at(-1) as keyof typeof IN_FORMAT_2], {}));
}

/** A run folder's case, which goes on from a checkpoint of `original`. */
export function asContinuing(setup: Case, original: Case): Case {
  return withChoices(setup, (path) => nodeAt(original.document, ...path));
}

/** Format 2 left a [kinetic] table with no key out of a case's text. */
export function withBareRegion(setup: Case): Case {
  return setup.region ? setup : caseOf(withKey(setup.document, ["kinetic"], nodeOf({}, {})));
}
