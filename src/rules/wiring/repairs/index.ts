export { repairMissing } from './missing-dependency.js';
