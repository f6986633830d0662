import type { LinkOptions, LinkResult } from "./options.js";

/** Links objects and archives into an image. */
export declare function link(options: LinkOptions): LinkResult;
