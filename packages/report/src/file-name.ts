const LENGTH = 8;

/**
 * The name of a problem's report files, without `.PRO` or `.MES`: its first 8 characters in upper case, with X for
 * anything but an ASCII letter or digit, and padded with X. It is safe in a path, whatever the problem is called.
 *
 * @example
 * reportName("alkylation"); // "ALKYLATI"
 * reportName("../a"); // "XXXAXXXX"
 */
export function reportName(problemName: string): string {
  return problemName
    .replace(/[^A-Za-z0-9]/gu, "X")
    .slice(0, LENGTH)
    .toUpperCase()
    .padEnd(LENGTH, "X");
}
