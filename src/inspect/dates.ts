import type { Dict } from "../syntax/objects.ts";

const DATE =
  /^\s*(?:D:)?(\d{4})(\d\d)?(\d\d)?(\d\d)?(\d\d)?(\d\d)?(?:\.\d+)?\s*(?:Z|([-+])(\d\d?)[':]?(\d\d)?|$|(?=\D))/;

/** A date string (ISO 32000-2, 7.9.4), or ISO 8601 as XMP has it. A time without a zone counts as UTC. */
export function parseDate(text: string | undefined): Date | undefined {
  const compact = text?.replace(/^(\s*\d{4})-(\d\d)(?:-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d))?)?)?/, "$1$2$3$4$5$6");
  const parts = DATE.exec(compact ?? "");
  if (!parts) return undefined;
  const [, year, month = 1, day = 1, hour = 0, minute = 0, second = 0, , zoneHours = 0, zoneMinutes = 0] = parts
    .map((part) => part === undefined ? undefined : Number(part));
  const local = new Date(Date.UTC(year!, month - 1, day, hour, minute, Math.min(second, 59)));
  if (local.getUTCMonth() !== month - 1 || hour > 23 || minute > 59 || zoneHours > 23) return undefined;
  const offset = (parts[7] === "-" ? -1 : 1) * (zoneHours * 60 + zoneMinutes);
  return new Date(local.getTime() - offset * 60_000);
}

export const dateIn = (dict: Dict | undefined, key: string): Date | undefined => parseDate(dict?.text(key));
