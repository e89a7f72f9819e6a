import jsonServer from 'json-server';

const seed = () => ({
  projects: [
    { id: 1, name: 'Home' },
    { id: 2, name: 'Work' },
  ],
  users: [
    { id: 1, name: 'Ada' },
    { id: 2, name: 'Grace' },
  ],
  tasks: [
    { id: 1, title: 'Paint', done: false, project: 1, owner: 1 },
    { id: 2, title: 'Sweep', done: true, project: 1, owner: null },
    { id: 3, title: 'File taxes', done: false, project: 2, owner: 2 },
  ],
});

const refuseBlankTitles = ({ body }, response, next) =>
  body.title === '' ? response.status(422).json({ errors: { title: ['must not be blank'] } }) : next();

/** json-server at /api, with its data in memory. */
export const createBackend = () =>
  jsonServer.create().use('/api', jsonServer.bodyParser, refuseBlankTitles, jsonServer.router(seed()));

/** Has Vite's own server answer /api. */
export const backend = () => ({
  name: 'backend',
  configureServer: ({ middlewares }) => void middlewares.use(createBackend()),
});
