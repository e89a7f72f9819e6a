import { camelize } from '../support/strings.ts';

/** `admin/audit-log` is `Admin::AuditLog`. */
export const rubyClassOf = (modelName: string): string =>
  camelize(modelName)
    .replace(/(^|\/)./g, (start) => start.toUpperCase())
    .replaceAll('/', '::');
