import { readFileSync } from "node:fs";
import { applyPatch, parsePatch } from "diff";

/**
 * A rolldown plugin that patches a package's files as the bundler reads them, and leaves node_modules as it is.
 * The patch is a unified diff in parts, each under `#` lines that give its reason. The build fails if a part no longer
 * fits its file, or if that file is not in the bundle.
 */
export function patchPackage(name, patchFile) {
  const changes = readChanges(patchFile);
  const isFileOf = ({ file }, id) => id.replaceAll("\\", "/").endsWith(`/node_modules/${name}/${file}`);
  const failure = ({ file, reason }, cause) => `${patchFile}: ${name}/${file} ${cause}. The part says: ${reason}`;
  return {
    name: `patch-${name}`,
    // Patching here, and not in `transform`, puts the patched text in the source map, so that its lines are true.
    load(id) {
      const changesToFile = changes.filter((change) => isFileOf(change, id));
      if (changesToFile.length === 0) return undefined;
      let code = readFileSync(id, "utf8");
      for (const change of changesToFile) {
        code = applyPatch(code, change.diff);
        if (code === false) this.error(failure(change, "no longer has the lines to change"));
      }
      return code;
    },
    generateBundle(_options, files) {
      const bundled = Object.values(files).flatMap((file) => file.moduleIds ?? []);
      const unused = changes.find((change) => !bundled.some((id) => isFileOf(change, id)));
      if (unused) this.error(failure(unused, "is not in the bundle"));
    },
  };
}

/** One change for each file of each part, in the patch's order. */
function readChanges(patchFile) {
  const parts = readFileSync(patchFile, "utf8")
    .replaceAll("\r\n", "\n")
    .split(/(?<=\n\n)(?=#)/);
  return parts.flatMap((part) => {
    const [comment] = /^(?:#.*\n)*/.exec(part);
    const reason = comment.replace(/^# ?/gm, "").replaceAll("\n", " ").trim();
    if (reason === "")
      throw new Error(`${patchFile}: every part needs its reason above it, in lines that start with #`);
    const diffs = parsePatch(part.slice(comment.length).replace(/\n+$/, "\n"));
    if (diffs.some(({ newFileName, hunks }) => !newFileName || hunks.length === 0)) {
      throw new Error(`${patchFile}: this part changes nothing: ${reason}`);
    }
    return diffs.map((diff) => ({ file: diff.newFileName.replace(/^b\//, ""), reason, diff }));
  });
}
