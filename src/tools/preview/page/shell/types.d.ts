// A shell as ../../shell.rs describes it, and as the page holds it.

interface ShellSettings {
  usual_surfaces: string[];
  self_alpha: string | null;
  paint_black: string | null;
  dress_up: DressUpPart[];
}

interface DressUpPart {
  spot: number;
  id: number;
  category: string;
  name: string;
  is_default: boolean;
  added: number[];
  is_required: boolean;
  allows_others: boolean;
  tag_on: string | null;
  tag_off: string | null;
}

interface Exhibit {
  id: string;
  title: string;
  spot: number | null;
  is_part: boolean;
  tag: string | null;
}

interface Definition {
  layers: Layer[];
  regions: Region[];
  animations: SurfaceAnimation[];
}

interface Layer {
  picture: string;
  mask: string | null;
  method: string;
  x: number;
  y: number;
  alpha: number | null;
  clipping: number[] | null;
  scaling: string[] | null;
}

interface Region {
  name: string;
  shape: string;
  coordinates: number[];
  is_inverted: boolean;
  picture: string | null;
  /** The pixels of `picture`, once they are loaded. */
  map?: ImageData;
}

interface SurfaceAnimation {
  id: number;
  name: string | null;
  intervals: string[];
  period: number;
  options: string[];
  excluded: string[];
  patterns: Pattern[];
  regions: Region[];
}

interface Pattern {
  /** Surface -1 is `clear`, and -2 is `stop-others`. */
  method: string;
  targets: string[];
  wait: number[];
  x: number;
  y: number;
  alpha: number | null;
  surface?: number | null;
  /** The file of an `import`, and one frame of it. */
  picture?: string | null;
  image?: Picture;
}

type Picture = ImageBitmap | OffscreenCanvas;

interface Placed {
  image: Picture;
  method: string;
  x: number;
  y: number;
  alpha: number | null;
}

interface Surface {
  number: number;
  image: Picture | undefined;
  regions: Region[];
  animations: SurfaceAnimation[];
  /** A picture whose own transparency the shell does not ask for. */
  ignoredAlpha: string | undefined;
}

/** All that it takes to draw a surface in one outfit. */
interface Kit {
  surface: Surface;
  parts: Map<Pattern, Surface>;
  worn: Set<number>;
}
