// What the server sends and takes. ../session/ and ../../play/session.rs are the other side.

type Scalar = string | number | boolean | null;

type Step =
  | { type: "at"; file: string; line: number }
  | { type: "speaker"; name: string; spot: number }
  | { type: "text"; text: string }
  | { type: "wait"; ms: number; kind: string }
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
  /** It goes on in the middle of a story, and opens with all that is on the stage. */
  sets_stage?: true;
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
  size: number[] | null;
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

/** What a stage command's name stands for. */
interface Asset {
  file?: string;
  cues?: Cue[];
}

type Frame = Record<"x" | "y" | "scale" | "rotate" | "opacity", number>;
type Cue = { at: number; ms?: number; file: string | null } & (
  | { do: "sound" }
  | { do: "shake"; pixels: number }
  | { do: "flash"; color: string | null }
  | { do: "animate"; target: string; frames: Frame[] }
  | { do: "picture"; name: string; frames: Frame[] }
);

interface Game {
  title: string;
  size: number[] | null;
  language: "en" | "ja";
  settings: Record<string, unknown>;
  notes: string[];
}

/** The player's stretch. */
interface Passage {
  talk: number;
  steps: Step[];
  awaits: "click" | "choice" | null;
  was_read: boolean;
  notes: string[];
}

/** Why a save can go on only from the nearest label. */
interface Offer {
  offer: string;
}

interface Slot {
  name: string;
  time: string;
  speaker: string;
  text: string;
  stage: Command[];
}

/** For each order, what it takes and what it gives. */
interface Orders {
  status: [object, Status];
  overview: [object, Overview];
  listing: [{ file: string; line: number }, Listing | null];
  candidates: [{ id: string; spot: number }, number[]];
  surfaces: [{ numbers: number[] }, Definition[]];
  gallery: [object, Exhibit[]];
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

  game: [object, Game];
  slots: [object, { slots: Slot[]; latest: Slot | null; notes: string[] }];
  backlog: [object, [speaker: string, text: string][]];
  start: [object, Passage];
  load: [{ slot?: string }, Passage | Offer];
  nearest: [object, Passage | Offer];
  advance: [{ talk: number; choice?: number; is_skipping: boolean }, Passage];
  rest: [object, null];
  save: [{ talk: number; slot: string }, null];
  delete: [{ slot: string }, null];
  settings: [{ settings: object }, null];
  quit: [object, null];
}
