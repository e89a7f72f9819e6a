import type { Handler, ResponseInfo } from './types.ts';

/** HTTP/2 sends no text with a status, and apps tell errors apart by the names that are made of it. */
const STATUS_TEXTS: Record<number, string> = {
  400: 'Bad Request',
  401: 'Unauthorized',
  403: 'Forbidden',
  404: 'Not Found',
  409: 'Conflict',
  422: 'Unprocessable Entity',
  429: 'Too Many Requests',
  500: 'Internal Server Error',
  502: 'Bad Gateway',
  503: 'Service Unavailable',
  504: 'Gateway Timeout',
};

function errorFor(line: string, response: ResponseInfo, body: string): Error {
  let content: { errors?: unknown } | undefined;
  try {
    content = JSON.parse(body) as typeof content;
  } catch {
    // A proxy's page. The status says all that there is to say.
  }
  const { status } = response;
  const statusText = response.statusText || STATUS_TEXTS[status] || 'Request';
  const message = `[${status} ${statusText}] ${line}`;
  const errors = Array.isArray(content) ? content : content?.errors;
  const error = Array.isArray(errors) ? new AggregateError(errors, message) : new Error(message);
  const name = `${statusText.replaceAll(' ', '')}Error`;
  return Object.assign(error, { name, status, statusText, code: status, content, isRequestError: true });
}

/** Fetches a request's `url` and parses the answer as JSON. A request with no URL is for an adapter, and goes on. */
export const Fetch: Handler = {
  request(context, next) {
    const { request } = context;
    const { url: asked, method = 'GET' } = request;
    if (!asked) return next(request);

    return fetch(asked, request).then(async (answer) => {
      const { headers, ok, redirected, status, statusText, type, url } = answer;
      context.setResponse({ headers, ok, redirected, status, statusText, type, url });
      const body = await answer.text();
      if (!ok) throw errorFor(`${method} ${asked}`, answer, body);
      return body ? (JSON.parse(body) as unknown) : null;
    });
  },
};

export { Fetch as default };
