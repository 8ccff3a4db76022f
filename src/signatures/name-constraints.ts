// Name constraints (RFC 5280, 4.2.1.10). Each name must satisfy each authority above it, which comes to the
// intersection of subtrees that 6.1.4 asks for.
import { type Constructed, OctetString } from "asn1js";
import { AltName, type Certificate, type GeneralName, NameConstraints, RelativeDistinguishedNames } from "pkijs";

export const NAME_CONSTRAINTS = "2.5.29.30";
const ALTERNATIVE_NAMES = "2.5.29.17";
const EMAIL_ADDRESS = "1.2.840.113549.1.9.1";

// The tags of GeneralName.
const MAILBOX = 1;
const DNS_NAME = 2;
const DIRECTORY_NAME = 4;
const URI = 6;
const IP_ADDRESS = 7;

type Name = Pick<GeneralName, "type"> & { readonly value: unknown };

/** How the certificate at `index` of a path, which starts with the signer's, breaks a constraint, if it does. */
export function nameConstraintsFault(path: readonly Certificate[], index: number): string | undefined {
  const certificate = path[index];
  // An authority's certificate for its own new key is exempt (6.1.3 b).
  if (index > 0 && certificate.subject.isEqual(certificate.issuer)) return undefined;
  for (const authority of path.slice(index + 1)) {
    const extension = authority.extensions?.find(({ extnID }) => extnID === NAME_CONSTRAINTS);
    if (!extension) continue;
    const constraints = NameConstraints.fromBER(extension.extnValue.getValue());
    if (!namesOf(certificate).every((name) => satisfies(name, constraints))) {
      return "has a name outside the name constraints of an authority above it";
    }
  }
}

function namesOf({ subject, extensions }: Certificate): Name[] {
  const alternatives = extensions?.find(({ extnID }) => extnID === ALTERNATIVE_NAMES);
  const mailboxes = subject.typesAndValues.filter(({ type }) => type === EMAIL_ADDRESS);
  return [
    ...subject.typesAndValues.length ? [{ type: DIRECTORY_NAME, value: subject }] : [],
    ...mailboxes.map(({ value }) => ({ type: MAILBOX, value: value.valueBlock.value })),
    ...alternatives ? AltName.fromBER(alternatives.extnValue.getValue()).altNames : [],
  ];
}

/** A name that cannot be compared with a subtree of its form satisfies nothing. */
function satisfies(name: Name, { permittedSubtrees = [], excludedSubtrees = [] }: NameConstraints): boolean {
  const [permitted, excluded] = [permittedSubtrees, excludedSubtrees].map((subtrees) =>
    subtrees.filter(({ base }) => base.type === name.type)
      .map(({ base, minimum, maximum }) => minimum || maximum !== undefined ? undefined : isWithin(name, base.value))
  );
  return (!permitted.length || permitted.includes(true)) && excluded.every((within) => within === false);
}

function isWithin({ type, value }: Name, base: unknown): boolean | undefined {
  if (value instanceof RelativeDistinguishedNames && base instanceof RelativeDistinguishedNames) {
    return startsWith(value, base);
  }
  if (type === IP_ADDRESS && value instanceof OctetString && base instanceof OctetString) {
    const address = value.valueBlock.valueHexView, network = base.valueBlock.valueHexView, { length } = address;
    return network.length === 2 * length && address.every((byte, i) => !((byte ^ network[i]) & network[length + i]));
  }
  if (typeof value !== "string" || typeof base !== "string" || /[^ -~]/.test(value)) return undefined;
  if (type === DNS_NAME) return !base || isHost(value, base) || isHost(value, `.${base}`);
  if (type === MAILBOX) {
    const [, local, host] = /^(.+)@([^@]+)$/.exec(value) ?? [], at = base.lastIndexOf("@");
    return host ? (at <= 0 || local === base.slice(0, at)) && isHost(host, base.slice(at + 1)) : undefined;
  }
  const host = type === URI && /^[^:/]+:\/\/(?:[^/?#]*@)?([\w.-]+)(?::\d*)?(?:[/?#]|$)/.exec(value)?.[1];
  return host ? isHost(host, base) : undefined;
}

/** A base with a leading period stands for every host below it. */
function isHost(host: string, base: string): boolean {
  const [own, wanted] = [host, base].map((name) => name.toLowerCase().replace(/\.$/, ""));
  return wanted.startsWith(".") ? own.endsWith(wanted) : own === wanted;
}

function startsWith(name: RelativeDistinguishedNames, base: RelativeDistinguishedNames): boolean {
  // pkijs lists the attributes without the sets that they stand in.
  const [own, wanted] = [name, base].map((whole) =>
    whole.toSchema().valueBlock.value.map((set) => (set as Constructed).valueBlock.value.length)
  );
  return wanted.every((size, i) => size === own[i]) &&
    base.typesAndValues.every((attribute, i) => attribute.isEqual(name.typesAndValues[i]));
}
