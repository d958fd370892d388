// Numbers and text as the page shows them.

const NUMBER_FORMAT = new Intl.NumberFormat("en");

/** Compares names as a person would, so that v1.7.6 comes before v1.7.10. */
export const inNaturalOrder = new Intl.Collator("en", { numeric: true }).compare;

/** @param {number} value */
export function number(value) {
  return NUMBER_FORMAT.format(value);
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function plural(count, noun) {
  return count === 1 ? noun : ({ vertex: "vertices", mismatch: "mismatches" }[noun] ?? `${noun}s`);
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${number(count)} ${plural(count, noun)}`;
}

/** @param {number} fraction It is never rounded to none or all. */
export function percent(fraction) {
  if (fraction > 0 && fraction < 0.001) return "<0.1%";
  if (fraction > 0.999 && fraction < 1) return ">99.9%";
  return `${Number((100 * fraction).toFixed(1))}%`;
}

/**
 * Spells out what would be invisible, or would reorder the text around it. The server gives a byte
 * that is no UTF-8 as a lone surrogate.
 * @param {string} text
 */
export function visible(text) {
  return text.replace(/(?!\t)[\p{Cc}\p{Cs}\p{Bidi_Control}]/gu, (character) => {
    const code = character.charCodeAt(0);
    const isByte = code < 0x80 || (code >= 0xdc80 && code <= 0xdcff);
    return isByte
      ? `\\x${(code & 0xff).toString(16).padStart(2, "0")}`
      : `\\u${code.toString(16).padStart(4, "0")}`;
  });
}
