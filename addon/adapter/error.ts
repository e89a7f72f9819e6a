export {
  AbortError,
  AdapterError as default,
  ConflictError,
  type ErrorObject,
  ForbiddenError,
  InvalidError,
  NotFoundError,
  ServerError,
  TimeoutError,
  UnauthorizedError,
} from '../core/adapters/errors.ts';
export { errorsArrayToHash, errorsHashToArray } from '../core/serializers/validation-errors.ts';
