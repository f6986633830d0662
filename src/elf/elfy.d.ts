/** The part of elfy that headers.ts uses; the package ships no types. */
declare module "elfy" {
  interface Header {
    type: string | undefined;
    machine: string | undefined;
    entry: number;
    flags: number;
    phentsize: number;
    phnum: number;
    shoff: number;
    shentsize: number;
    shnum: number;
    shstrndx: number;
  }

  interface Section {
    name: number;
    type: string | number;
    flags: number;
    addr: number;
    off: number;
    size: number;
    link: number;
    info: number;
    addralign: number;
    entsize: number;
  }

  interface Program {
    type: string | undefined;
    offset: number;
    vaddr: number;
    paddr: number;
    filesz: number;
    memsz: number;
    flags: number;
    align: number;
  }

  interface Parser {
    mapFlags(bits: number): number;
    parseHeader(bytes: Buffer): Header;
    parseBody(bytes: Buffer, header: Header): { programs: Program[]; sections: Section[] };
  }

  const elfy: {
    Parser: new () => Parser;
    constants: Record<"sectType" | "entryType", Record<number, string>>;
  };
  export default elfy;
}
