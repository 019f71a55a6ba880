export { bypassBarrel, repairEarlyDependency, repairEmptyEntry, repairProviderCycle } from './cycles.js';
export { repairExport, repairImport } from './listings.js';
export { repairMissing } from './missing-dependency.js';
