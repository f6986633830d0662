import { joinPath } from "../../base/files.js";
import type { BuildHost } from "../host.js";

/** Part of every key, so that what an older version stored is never read. */
const CACHE_VERSION = 1;

/** Results of the Ada compiler, kept between builds. An entry is one JSON file, which starts with its own hash. */
export class Cache<Entry> {
  constructor(private readonly host: BuildHost) {}

  /** Undefined if there is none, or it is damaged. */
  get(key: unknown): Entry | undefined {
    const path = this.pathOf(key);
    if (!this.host.files.exists(path)) return undefined;
    const [digest, json = ""] = new TextDecoder().decode(this.host.files.read(path)).split("\n");
    return this.host.hash(json) === digest ? (JSON.parse(json) as Entry) : undefined;
  }

  set(key: unknown, entry: Entry): void {
    const json = JSON.stringify(entry);
    this.host.write(this.pathOf(key), `${this.host.hash(json)}\n${json}`);
  }

  private pathOf(key: unknown): string {
    return joinPath(this.host.cacheFolder(), `ada/${this.host.hash(JSON.stringify([CACHE_VERSION, key]))}`);
  }
}
