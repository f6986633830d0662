import { fail } from "../../base/diagnostics.js";
import { baseName, extensionOf, joinPath } from "../../base/files.js";
import { decodeText } from "../../base/text.js";
import { RUNTIME_NAME } from "../assemble-unit.js";
import type { BuildHost } from "../host.js";

/** A folder of sources, as the user knows it and as the compiler sees it from the work folder. */
export interface SourceFolder {
  shown: string;
  seen: string;
}

export interface AdaSource {
  /** As GNAT wants it: the unit's name in lower case, with dashes for dots. */
  name: string;
  /** As the user knows it. */
  path: string;
  folder: SourceFolder;
  runtime: boolean;
  text(): string;
  digest(): string;
}

/** Configuration pragmas for every unit. It may be beside the sources or, as for GNAT, in the current folder. */
export const CONFIGURATION = "gnat.adc";

/** Units, and files of configuration pragmas. */
const SOURCE_NAME = /\.ad[bsc]$/i;

/**
 * GNAT reads bytes, which suits the UTF-8 in a string: the console gets it as it is. In a name or a character
 * literal it needs whole characters, and its notation for those, ["00e9"], works whatever the encoding.
 */
export function withBracketedLetters(text: string): string {
  const bracketed = (letter: string): string =>
    `["${(letter.codePointAt(0) ?? 0).toString(16).padStart(4, "0")}"]`;
  return text.replace(/--.*|(?<![\w)])'.'|"[^"\n]*"|\P{ASCII}/gu, (token) =>
    /^[-"]/.test(token) ? token : token.replace(/\P{ASCII}/u, bracketed),
  );
}

/**
 * The Ada sources in reach of a build. The compiler never sees the user's files, but copies in a work folder:
 * so it writes nothing beside them, and it need not know how they were saved or how their names are cased.
 */
export class SourceSet {
  readonly folders: SourceFolder[] = [];
  private readonly byName = new Map<string, AdaSource>();
  private readonly copied: AdaSource[] = [];
  private work: string | undefined;

  /** As in GNAT, the first folder that has a file wins, so a program can replace a unit of the run time. */
  constructor(
    private readonly host: BuildHost,
    userFolders: string[],
    generated: Map<string, string>,
    private readonly rewrite: (text: string) => string,
  ) {
    for (const shown of new Set(userFolders)) {
      this.copied.push(...this.addFolder(shown, { shown, seen: `sources${this.folders.length}` }, false));
    }
    if (host.files.exists(CONFIGURATION)) {
      this.copied.push(...this.add(CONFIGURATION, this.folders[0], false, () => this.read(CONFIGURATION)));
    }
    const root = joinPath(host.runtimeFolder, "ada");
    for (const part of ["", ...host.list(root).filter((name) => extensionOf(name) === "")]) {
      const suffix = part && `/${part}`;
      this.addFolder(root + suffix, { shown: `${RUNTIME_NAME}/ada${suffix}`, seen: root + suffix }, true);
    }
    const folder = { shown: `${RUNTIME_NAME}/ada/generated`, seen: "generated" };
    this.folders.push(folder);
    for (const [name, text] of generated) this.copied.push(...this.add(name, folder, true, () => text));
  }

  find(name: string): AdaSource | undefined {
    return this.byName.get(name.toLowerCase());
  }

  /** The file to compile for the unit that `path` is a part of: its body, if it has one. */
  unitOf(path: string): AdaSource {
    const name = baseName(path).replace(SOURCE_NAME, "");
    return (
      this.find(`${name}.adb`) ?? this.find(`${name}.ads`) ?? fail(`cannot read '${path}': no such file`)
    );
  }

  /** Where the compiler runs. It is filled on first use, which a build with nothing to compile never makes. */
  workFolder(): string {
    if (this.work !== undefined) return this.work;
    const work = (this.work = this.host.scratchFolder());
    for (const source of this.copied) {
      this.host.write(joinPath(work, `${source.folder.seen}/${source.name}`), this.rewrite(source.text()));
    }
    return work;
  }

  private read(path: string): string {
    return decodeText(this.host.files.read(path)).text;
  }

  private addFolder(real: string, folder: SourceFolder, runtime: boolean): AdaSource[] {
    this.folders.push(folder);
    return this.host
      .list(real)
      .filter((name) => SOURCE_NAME.test(name) && this.host.files.exists(joinPath(real, name)))
      .flatMap((name) => this.add(name, folder, runtime, () => this.read(joinPath(real, name))));
  }

  private add(fileName: string, folder: SourceFolder, runtime: boolean, read: () => string): AdaSource[] {
    const name = fileName.toLowerCase();
    if (this.byName.has(name)) return [];
    let text: string | undefined;
    let digest: string | undefined;
    const source: AdaSource = {
      name,
      path: joinPath(folder.shown, fileName),
      folder,
      runtime,
      text: () => (text ??= read()),
      digest: () => (digest ??= this.host.hash(source.text())),
    };
    this.byName.set(name, source);
    return [source];
  }
}
