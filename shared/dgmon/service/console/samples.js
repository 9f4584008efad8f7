// As much of some exports as one request to draft a site can carry.

const MOST_BYTES = 3_000_000;
const MOST_FILES = 100;
const MOST_UNPACKED = 4; // times the bytes sent, so that each answer to a question is still quick

/** Gives the `files` for the API, and whether they are `whole`. Each logger gets its share, from its oldest files. */
export async function sampleOf(files) {
  const sorted = files.toSorted((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
  if (sorted.length <= MOST_FILES && sorted.reduce((sum, file) => sum + file.size, 0) <= MOST_BYTES) {
    return { files: await Promise.all(sorted.map((file) => encoded(file.name, file))), whole: true };
  }
  const loggers = [...Map.groupBy(sorted, (file) => file.name.replace(/\d+/g, "")).values()].slice(0, MOST_FILES);
  const taken = [];
  for (const own of loggers) taken.push(...(await fitting(own.slice(0, MOST_FILES / loggers.length), MOST_BYTES / loggers.length)));
  if (!taken.length) throw new Error("These archives or workbooks are too large to draft from. Add an export of under 3 MB, or a CSV file of any size.");
  return {
    files: await Promise.all(taken.map(({ name, content }) => encoded(name, content))),
    whole: taken.length === files.length && taken.every((one) => !one.isCut),
  };
}

async function fitting(files, roomBytes) {
  const taken = [];
  let [left, unpackedLeft] = [roomBytes, roomBytes * MOST_UNPACKED];
  for (const file of files) {
    const one = (await isPacked(file)) ? { name: file.name, content: file } : await packed(file, left, unpackedLeft);
    if (one.content.size > left || (one.isCut && taken.length)) continue;
    taken.push(one);
    left -= one.content.size;
    unpackedLeft -= file.size;
    if (one.isCut || unpackedLeft <= 0) break;
  }
  return taken;
}

/** By the first bytes of gzip, of zip and xlsx, and of xls. */
async function isPacked(file) {
  const [first, second] = new Uint8Array(await file.slice(0, 2).arrayBuffer());
  return [0x1f8b, 0x504b, 0xd0cf].includes(first * 256 + second);
}

/** Text, or as many of its first lines as fit. */
async function packed(file, roomBytes, unpackedBytes) {
  for (let size = Math.floor(unpackedBytes); ; size = Math.floor(size / 2)) {
    const isCut = size < file.size;
    const text = isCut ? await wholeLines(file.slice(0, size)) : file;
    const content = await new Response(text.stream().pipeThrough(new CompressionStream("gzip"))).blob();
    if (content.size <= roomBytes || !size) return { name: `${file.name}.gz`, content, isCut };
  }
}

async function wholeLines(blob) {
  const bytes = new Uint8Array(await blob.arrayBuffer());
  const end = bytes.lastIndexOf(10, -2) + 1;
  const isUtf16 = end % 2 === 1 && bytes[end] === 0; // there a line's end has a second byte
  return end ? blob.slice(0, end + isUtf16) : blob;
}

function encoded(name, blob) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve({ name, content: reader.result.split(";base64,")[1] ?? "" });
    reader.onerror = () => reject(new Error(`${name} cannot be read. If it is a folder, drop the files that are in it.`));
    reader.readAsDataURL(blob);
  });
}
