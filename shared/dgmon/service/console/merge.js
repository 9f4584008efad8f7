// Combines two people's edits of one text, line by line.

/** Where both changed the same lines differently, `mine` stands, and `clashes` counts such places. */
export function merged(base, mine, theirs) {
  const [lines, own, other] = [base, mine, theirs].map((text) => text.split("\n"));
  const [ownEdits, result] = [edits(lines, own), []];
  const otherEdits = edits(lines, other).filter((edit) => !ownEdits.some((one) => JSON.stringify(one) === JSON.stringify(edit)));
  const fitting = otherEdits.filter((edit) => !ownEdits.some((one) => one.from < edit.to && edit.from < one.to));
  let at = 0;
  for (const { from, to, put } of [...ownEdits, ...fitting].sort((a, b) => a.from - b.from || a.to - b.to)) {
    result.push(lines.slice(at, from), put);
    at = to;
  }
  return { text: [...result, lines.slice(at)].flat().join("\n"), clashes: otherEdits.length - fitting.length };
}

/** Each replaces the lines `from` up to `to` of `before`. They lie between the lines of a longest common subsequence. */
function edits(before, after) {
  const common = Array.from({ length: before.length + 1 }, () => new Uint16Array(after.length + 1));
  for (let a = before.length - 1; a >= 0; a--) {
    for (let b = after.length - 1; b >= 0; b--) {
      common[a][b] = before[a] === after[b] ? common[a + 1][b + 1] + 1 : Math.max(common[a + 1][b], common[a][b + 1]);
    }
  }
  const found = [];
  for (let [a, b] = [0, 0]; a < before.length || b < after.length; a++, b++) {
    const [from, first] = [a, b];
    while (before[a] !== after[b]) {
      if (b === after.length || (a < before.length && common[a + 1][b] >= common[a][b + 1])) a++;
      else b++;
    }
    if (a > from || b > first) found.push({ from, to: a, put: after.slice(first, b) });
  }
  return found;
}
