// What the server sends and takes. ../session/ is the other side.

type Scalar = string | number | boolean | null;

type Step =
  | { type: "at"; file: string; line: number }
  | { type: "speaker"; name: string; spot: number }
  | { type: "text"; text: string }
  | { type: "wait"; ms: number }
  | { type: "surface"; id: string }
  | { type: "sync_begin"; spots: number[] }
  | { type: "choice"; index: number; text: string }
  | { type: "error"; message: string; file: string; line: number }
  | { type: "newline" | "clear" | "click" | "sync_end" | "interrupt" | "pause" | "end" }
  | Command
  | Tag;
type Command = { type: "command"; name: string; args: Scalar[]; named?: Record<string, Scalar> };
type Tag = { type: "tag"; name: string; args: string[]; raw: string };

interface Stretch {
  talk: number;
  steps: Step[];
  awaits: "click" | "choice" | "pause" | "peer" | null;
  script: string;
  reports: Diagnostic[];
  status: Status;
}

interface Status {
  run: number;
  version: number;
  current: number | null;
  variables: [name: string, value: string][];
  boot_count: number;
  talk_count: number;
  now: string;
  is_stopped: boolean;
}

interface Overview {
  run: number;
  version: number;
  name: string;
  language: "en" | "ja";
  is_story: boolean;
  shell: ShellSettings | null;
  speakers: [spot: number, name: string][];
  gap: number;
  aliased_events: string[];
  labels: Label[];
  diagnostics: Diagnostic[];
  left_out: string[];
  failure: string | null;
}

interface Label {
  id: number;
  name: string;
  parent: number | null;
  file: string;
  line: number;
  gist: string;
}

interface Diagnostic {
  file: string;
  line: number;
  severity: "error" | "warning";
  message: string;
  column?: number;
  code?: string;
  help?: string;
  trace?: string[];
}

interface Listing {
  file: string;
  first_line: number;
  source: string[];
  rune: string;
}

interface GhostEvent {
  id: string;
  references: string[];
}

/** For each order, what it takes and what it gives. */
interface Orders {
  status: [object, Status];
  overview: [object, Overview];
  listing: [{ file: string; line: number }, Listing | null];
  candidates: [{ id: string; spot: number }, number[]];
  surfaces: [{ numbers: number[] }, Definition[]];
  gallery: [object, Exhibit[]];
  pictures: [object, string[]];
  label: [{ version: number; id: number; references: string[] }, Stretch | null];
  events: [{ events: GhostEvent[] }, Stretch | null];
  timer: [object, Stretch | null];
  replay: [object, Stretch | null];
  continue: [{ talk: number; choice?: number }, Stretch | null];
  set: [{ name: string; value: string | null }, Status];
  count: [{ counter: string; value: number }, Status];
  clock: [{ time: string | null }, Status];
  language: [{ language: string }, Status];
  reset: [object, Status];
}
