// The geometry kernels. src/mesh/kernels.ts declares them for TypeScript.

export { findLongElements, findSources } from './columns';
export { factor, reserveFactors } from './factor';
export { findFronts, useFronts } from './fronts';
export { integrate } from './integrals';
export { findLocalMinima, findNearestSources, smoothOffRim } from './links';
export { runRange } from './loops';
export { mark, release, reserve } from './memory';
export { displace, largestMove, scaleHeights } from './moves';
export { findNearby } from './nearby';
export { findNormals } from './normals';
export { findRoots, holdStrays, largestOffset, volumeAfter } from './roots';
export { labelParts } from './parts';
export { elementAt, makePatches } from './patches';
export { findFacingLines, findFacingSheets, furthestNode, makeCorners, nearestCorner, projectPoint } from './proximity';
export { addPulls } from './pulls';
export { remesh } from './remesh/remesh';
export { findSeams } from './seams';
export { findSizes, steepestStrain, sumFaults } from './sizes';
export { solve } from './solve';
export { comb, findLowLines, findRimNormals, scaleAll, turnToWall } from './spans';
export { setElement, setMesh } from './surface';
export { addSideMatrices, assemble } from './variations';
export { addViscosity } from './viscosity';
export { addTerms, composeWedge } from './wedge';
