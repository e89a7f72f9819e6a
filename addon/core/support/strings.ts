const MAX_REMEMBERED = 5000;

/** Payloads choose some of the words, so the memory is bounded. */
function memoize(convert: (word: string) => string): (word: string) => string {
  const answers = new Map<string, string>();
  return (word) => {
    let answer = answers.get(word);
    if (answer === undefined) {
      if (answers.size > MAX_REMEMBERED) answers.clear();
      answer = convert(word);
      answers.set(word, answer);
    }
    return answer;
  };
}

export const dasherize = /* @__PURE__ */ memoize((word) =>
  word
    .replace(/([a-z\d])([A-Z])/g, '$1-$2')
    .replace(/[ _]/g, '-')
    .toLowerCase(),
);

export const camelize = /* @__PURE__ */ memoize((word) =>
  word
    .replace(/[-_.\s]+(.)?/g, (_, letter: string = '') => letter.toUpperCase())
    .replace(/(^|\/)[A-Z]/g, (start) => start.toLowerCase()),
);

export const underscore = /* @__PURE__ */ memoize((word) => dasherize(word).replaceAll('-', '_'));

/** `APIKey` is `API-Key`. */
export const splitAcronyms = (word: string): string => word.replace(/([A-Z])([A-Z][a-z])/g, '$1-$2');

/** What is left of a name without its case and separators. */
export const squash = (word: string): string => word.replace(/[-_ ]/g, '').toLowerCase();

/** The parts of a URL up to its query, without Rails's `.json`. */
export const segmentsIn = (url = ''): string[] =>
  url
    .replace(/(\.json)?([?#].*)?$/s, '')
    .split('/')
    .filter(Boolean);
