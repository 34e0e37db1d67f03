// The WebAssembly module built from assembly/geometry, which says what the arguments are. Addresses are in bytes.

type Connectivity = [elements: number, onRim: number, rim: number, loopStarts: number];
type Vector = [x: number, y: number, z: number];

export interface Kernels {
  mark(): number;
  release(address: number): void;
  reserve(bytes: number): number;
  runRange(index: number, thread: number, loop: number): void;

  setElement(dimension: number, order: number, weights: number, shapesInside: number, shapesAtNodes: number): void;
  setMesh(elementCount: number, nodeCount: number, ...addresses: [...Connectivity, loops: number]): void;
  setPoints(points: number): void;
  findSeams(room: number): void;
  useSeams(room: number): void;
  sumUnmarked(values: number, marked: number): number;
  integrate(x: number, y: number, z: number): number;
  findNormals(normals: number, jacobians: number): number;
  unfold(jacobians: number, least: number): number;
  findBoundary(elements: number, slots: number, nodeCount: number): number;
  labelParts(labels: number): number;
  groupParts(labels: number, count: number, starts: number, nodes: number, own: number): void;
  findNearBalls(balls: number, count: number, depths: number, list: number): number;
  findNearestSources(sources: number, distances: number): void;
  smoothOffRim(values: number, width: number): void;
  slipAlong(directions: number, normals: number, influence: number): void;
  findSwell(influence: number): number;
  findLocalMinima(values: number, list: number): number;
  findDips(height: number, list: number): number;
  enclosePoints(points: number, spans: number, count: number): number;
  lowestInland(): number;
  displace(directions: number, offsets: number, part: number, moved: number): void;
  largestMove(directions: number, offsets: number, normals: number): number;
  scaleHeights(points: number, nodes: number, count: number, scale: number): void;
  steepestStrain(directions: number, offsets: number): number;
  findLongest(longest: number, onRim: number, fixed: number, sizes: number): void;
  findSizes(normals: number, sizes: number, shortest: number, turn: number): void;
  sumFaults(sizes: number, jacobians: number, walled: boolean): number;
  remesh(sizes: number, normals: number, jacobians: number, fixed: number, walled: boolean, thorough: boolean): number;

  findRimNormals(directions: number): void;
  turnToWall(directions: number, nodes: number, count: number, height: number): void;
  comb(directions: number, height: number, passes: number): void;
  scaleAll(values: number, count: number, factor: number): void;
  makePatches(
    order: number,
    abscissae: number,
    elementCount: number,
    nodeCount: number,
    elements: number,
    onRim: number,
    points: number,
  ): number;
  makeCorners(patches: number, normals: number): number;
  elementAt(patches: number, node: number): number;
  projectPoint(patches: number, x: number, y: number, z: number, start: number): number;
  nearestCorner(corners: number, x: number, y: number, z: number, reach: number): number;
  furthestNode(from: number, to: number, corners: number, known: number, reach: number): number;
  findSheetGaps(abscissae: number, normals: number, reach: number, cosine: number): void;
  nextSheetGap(): number;
  wouldClose(gap: number): boolean;
  findLineGaps(reach: number, cosine: number): number;
  nextLineGap(): number;

  findSources(sources: number, shadows: number): void;
  findLongElements(longest: number, list: number): number;
  findRoots(
    series: number,
    count: number,
    at: number,
    level: number,
    limits: number,
    limitCount: number,
    offsets: number,
  ): number;
  holdStrays(offsets: number): void;
  largestOffset(offsets: number): number;
  selectWall(classic: boolean, cosine: number): number;
  wallTerm(s: number): number;
  landAsked(step: number, frozen: boolean): number;
  balanceAsked(advancing: number, receding: number): number;
  findMembers(spans: number, nodes: number, count: number, sigma: number, members: number): number;
  mirror(vectors: number, members: number, count: number, images: number): void;
  addWall(layer: number, series: number, level: number, step: number, frozen: boolean, first: boolean): number;
  filmTears(layer: number, normals: number, level: number): boolean;
  addSlope(series: number, count: number, spans: number, alongX: number, alongZ: number, originX: number): void;
  meanAtNodes(series: number, count: number): number;
  addTerms(series: number, count: number, nodes: number, members: number, terms: number, sign: number): void;
  volumeAt(points: number, floor: number): number;
  volumeAfter(spans: number, offsets: number, part: number, floor: number): number;

  addPulls(marked: number, pressure: number, alongX: number, alongZ: number, originX: number, pulls: number): void;
  addViscosity(directions: number, unbalanced: number, jacobians: number, timeScale: number, matrices: number): void;
  assemble(directions: number, load: number, moments: number, momentCount: number, matrices: number, out: number): void;
  findFronts(): number;
  useFronts(block: number): void;
  reserveFactors(matrices: number): void;
  factor(damping: number, diagonal: number): number;
  makeHeld(count: number, free: number, gradients: number, wanted: number): number;

  makePainting(id: number, layers: number, count: number): number;
  addCut(t: number): void;
  makeTexture(advancing: number, receding: number, size: number, cell: number, x: number, y: number): number;
  grainAt(texture: number, x: number, y: number): number;
  isAlikeUnder(painting: number, places: number, motion: number, apart: number, within: number): boolean;
  fanIntegral(painting: number, box: number, narrowest: number, x: number, y: number, error: number): number;

  startLine(size: number, reach: number, jump: number, pulls: number): number;
  layOnWall(texture: number): void;
  makeContact(node: number, ...direction: Vector): number;
  addSide(contact: number, texture: number, edge: number, place: number, ...sweep: Vector): void;
  addContact(contact: number, back: number, ahead: number, curvature: number, ...normal: Vector): void;
  pullAt(contact: number, way: number, offset: number): number;
  placesOf(line: number): number;
  directAlongTracks(line: number, directions: number): void;
  addStretching(line: number, directions: number, viscous: boolean, matrices: number): void;
  findUnbalanced(line: number, gradient: number, forces: number): number;
  eases(line: number): boolean;
  propose(
    line: number,
    gradient: number,
    push: number,
    held: number,
    damping: number,
    easing: number,
    slack: number,
    offsets: number,
  ): boolean;
  largestAlongLine(line: number, offsets: number): number;
  workOn(contact: number, offset: number, first: number, second: number): number;
  workOnWall(line: number, offsets: number, part: number): number;
}
