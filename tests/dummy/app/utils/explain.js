import {
  ConflictError,
  ForbiddenError,
  InvalidError,
  NetworkError,
  NotFoundError,
  ServerError,
  TimeoutError,
  UnauthorizedError,
} from 'ember-larder/adapter/error';

const REASONS = [
  [NotFoundError, 'It may have been deleted.'],
  [UnauthorizedError, 'You are no longer signed in.'],
  [ForbiddenError, 'You do not have permission.'],
  [ConflictError, 'Someone else has changed it.'],
  [InvalidError, 'The server did not accept it.'],
  [NetworkError, 'The server could not be reached.'],
  [TimeoutError, 'The server took too long to answer.'],
  [ServerError, 'The server had a problem. Try again in a moment.'],
];

/** Why something failed, for a user. An error's own message is for developers. */
export default function explain(error) {
  const reason = REASONS.find(([Class]) => error instanceof Class)?.[1];
  if (reason) return reason;
  console.error(error);
  return 'Something went wrong.';
}
