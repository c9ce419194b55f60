import { decodeText } from "@karush/model/internal";
import type { Source } from "../solver/messages.ts";

/** The files that may come with each kind of model. */
const COMPANIONS = { mod: ["dat"], nl: ["col", "row"] };
const HOW = "Choose one .mod file, with its .dat file if it has one, or one .nl file, with its .col and .row files.";

function extensionOf(file: File): string {
  return /\.([^.]*)$/.exec(file.name)?.[1].toLowerCase() ?? "";
}

async function bytesOf(file: File): Promise<Uint8Array> {
  return new Uint8Array(await file.arrayBuffer());
}

/** Makes one model of the files that were opened or dropped together. Throws if that would leave one of them unused. */
export async function readSource(files: readonly File[]): Promise<Source> {
  const find = (extension: string): File | undefined => files.find((file) => extensionOf(file) === extension);
  const format = find("mod") ? "mod" : "nl";
  const model = find(format);
  const companions = COMPANIONS[format].map(find);
  if (!model) throw new Error(`${files[0].name} is not a model. ${HOW}`);
  const stray = files.find((file) => file !== model && !companions.includes(file));
  if (stray) throw new Error(`${stray.name} does not go with ${model.name}. ${HOW}`);

  try {
    const bytes = await bytesOf(model);
    if (format === "nl") {
      const [columnNames, rowNames] = await Promise.all(companions.map((file) => file && bytesOf(file)));
      return { format, file: model.name, bytes, columnNames, rowNames };
    }
    const [dataFile] = companions;
    const data = dataFile && { file: dataFile.name, bytes: await bytesOf(dataFile) };
    return { format, file: model.name, text: decodeText(bytes), data };
  } catch (cause) {
    throw new Error(`${model.name}: ${cause instanceof Error ? cause.message : cause}`, { cause });
  }
}

/** Takes files dropped anywhere on the page. It listens in the capture phase, or the editor would paste them. */
export function onFilesDropped(receive: (files: File[]) => void): void {
  const listen = (type: "dragover" | "dragleave" | "drop"): void =>
    addEventListener(
      type,
      (event) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        event.stopPropagation();
        document.body.classList.toggle("dropping", type === "dragover");
        if (type === "drop") receive([...event.dataTransfer.files]);
      },
      { capture: true },
    );
  listen("dragover");
  listen("dragleave");
  listen("drop");
}
