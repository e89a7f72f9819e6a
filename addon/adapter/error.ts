export {
  AbortError,
  AdapterError as default,
  ConflictError,
  ForbiddenError,
  InvalidError,
  NetworkError,
  NotFoundError,
  ServerError,
  TimeoutError,
  UnauthorizedError,
} from '../core/adapters/errors.ts';
export { type ErrorObject } from '../core/schema/documents.ts';
export { errorsArrayToHash, errorsHashToArray } from '../core/serializers/validation-errors.ts';
